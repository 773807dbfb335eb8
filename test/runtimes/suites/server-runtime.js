import { reportBulk } from "./bulk.js";
import { reportConformance } from "./conformance.js";
import { reportHandlers } from "./handlers.js";
import { reportSending } from "./sending.js";
import { reportServerSending } from "./server-sending.js";

/** What every server runtime must pass. Each has its own test file, so that they run side by side. */
export function reportServerRuntime(runtime) {
  reportConformance(runtime, { only: "short" });
  reportSending(runtime);
  reportServerSending(runtime);
  reportHandlers(runtime);
  reportBulk(runtime);
}
