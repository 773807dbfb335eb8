import { onSource, SMALL_CASES, tier } from "./shared.js";

export default tier([], [onSource(SMALL_CASES)]);
