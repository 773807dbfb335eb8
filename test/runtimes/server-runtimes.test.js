import { SCRIPT_RUNTIMES } from "../support/launchers/processes.js";
import { reportConformance } from "./suites/conformance.js";
import { reportHandlers } from "./suites/handlers.js";
import { reportSending } from "./suites/sending.js";
import { reportServerSending } from "./suites/server-sending.js";

for (const runtime of [...SCRIPT_RUNTIMES, "workerd"]) {
  reportConformance(runtime, { only: "short" });
  reportSending(runtime);
  reportServerSending(runtime);
  reportHandlers(runtime);
}
