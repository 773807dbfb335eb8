import { reportOlderConformance } from "./conformance.js";

reportOlderConformance("deno");
