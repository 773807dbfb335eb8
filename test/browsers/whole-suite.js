import { reportConformance } from "../runtimes/suites/conformance.js";
import { reportPortableBlocks } from "../runtimes/suites/docs.js";
import { reportHandlers } from "../runtimes/suites/handlers.js";
import { reportSending } from "../runtimes/suites/sending.js";
import { reportBrowserUploads } from "./uploads.js";

for (const browser of ["firefox", "webkit"]) {
  reportConformance(browser);
  reportSending(browser);
  reportBrowserUploads(browser);
  reportHandlers(browser);
}
reportPortableBlocks(["firefox", "webkit"]);
