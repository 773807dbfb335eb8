import { reportConformance } from "./support/report-conformance.js";
import { reportUpload } from "./support/report-upload.js";

for (const browser of ["firefox", "webkit"]) {
  reportConformance(browser);
  reportUpload(browser);
}
