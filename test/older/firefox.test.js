import { reportOlderConformance } from "./conformance.js";

reportOlderConformance("firefox");
