import { SCRIPT_RUNTIMES } from "./runtimes/processes.js";
import { reportConformance } from "./support/report-conformance.js";
import { reportUpload } from "./support/report-upload.js";

for (const runtime of [...SCRIPT_RUNTIMES, "workerd"]) {
  reportConformance(runtime);
  reportUpload(runtime);
}
