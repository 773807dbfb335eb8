import { onBuild, onSource, tier } from "./shared.js";

export default tier(["runtimes"], [onSource(), onBuild("runtimes")]);
