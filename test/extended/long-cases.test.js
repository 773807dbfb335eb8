import { reportConformance } from "../runtimes/suites/conformance.js";
import { SCRIPT_RUNTIMES } from "../support/launchers/processes.js";

for (const runtime of [...SCRIPT_RUNTIMES, "workerd"]) reportConformance(runtime, { only: "long" });
