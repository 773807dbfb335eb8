import { SCRIPT_RUNTIMES } from "./runtimes/processes.js";
import { reportConformance } from "./support/report-conformance.js";
import { reportHandlers } from "./support/report-handlers.js";
import { reportSending } from "./support/report-sending.js";
import { reportServerSending } from "./support/report-server-sending.js";

for (const runtime of [...SCRIPT_RUNTIMES, "workerd"]) {
  reportConformance(runtime);
  reportSending(runtime);
  reportServerSending(runtime);
  reportHandlers(runtime);
}
