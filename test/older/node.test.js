import { reportOlderConformance } from "./conformance.js";

reportOlderConformance("node");
