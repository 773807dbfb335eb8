import { reportBrowserUploads } from "./support/report-browser-uploads.js";
import { reportConformance } from "./support/report-conformance.js";
import { reportPortableBlocks } from "./support/report-docs.js";
import { reportHandlers } from "./support/report-handlers.js";
import { reportSending } from "./support/report-sending.js";

for (const browser of ["firefox", "webkit"]) {
  reportConformance(browser);
  reportSending(browser);
  reportBrowserUploads(browser);
  reportHandlers(browser);
}
reportPortableBlocks(["firefox", "webkit"]);
