import { onBuild, tier } from "./shared.js";

export default tier(["runtimes", "libraries"], [onBuild("integration")]);
