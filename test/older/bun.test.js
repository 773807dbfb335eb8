import { reportOlderConformance } from "./conformance.js";

reportOlderConformance("bun");
