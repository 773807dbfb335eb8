import { reportOlderConformance } from "./conformance.js";

reportOlderConformance("workerd");
