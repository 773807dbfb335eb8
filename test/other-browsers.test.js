import { reportConformance } from "./support/report-conformance.js";

reportConformance("firefox");
reportConformance("webkit");
