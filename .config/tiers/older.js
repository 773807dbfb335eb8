import { LONGER, onBuild, tier } from "./shared.js";

export default tier(["runtimes", "libraries", "older"], [onBuild("older", LONGER)]);
