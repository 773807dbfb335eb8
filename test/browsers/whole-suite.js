import { reportConformance } from "../runtimes/suites/conformance.js";
import { reportPortableBlocks } from "../runtimes/suites/docs.js";
import { reportHandlers } from "../runtimes/suites/handlers.js";
import { reportSending } from "../runtimes/suites/sending.js";
import { reportBrowserUploads } from "./uploads.js";

/** Firefox and WebKit each have a test file, so that they run side by side. */
export function reportBrowser(browser) {
  reportConformance(browser);
  reportSending(browser);
  reportBrowserUploads(browser);
  reportHandlers(browser);
  reportPortableBlocks([browser]);
}
