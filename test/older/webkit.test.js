import { reportOlderConformance } from "./conformance.js";

reportOlderConformance("webkit");
