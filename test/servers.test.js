import { SCRIPT_RUNTIMES } from "./runtimes/processes.js";
import { reportConformance } from "./support/report-conformance.js";

for (const runtime of [...SCRIPT_RUNTIMES, "workerd"]) reportConformance(runtime);
