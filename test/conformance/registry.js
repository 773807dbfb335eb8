// vitest cannot run inside most of the runtimes, so cases register here and it reports on them.
import fc from "fast-check";
import { ENGINES } from "../support/engines.js";

export const CASES = new Map();

export function test(name, body) {
  if (CASES.has(name)) throw new Error(`Two cases are named "${name}"`);
  CASES.set(name, body);
}

export function testEachEngine(name, body) {
  test(name, async () => {
    for (const [engineName, engine] of Object.entries(ENGINES)) {
      try {
        await body(engine);
      } catch (error) {
        throw new Error(`On the ${engineName} engine: ${error}`, { cause: error });
      }
    }
  });
}

export function testProperty(name, property, numRuns) {
  test(name, () => fc.assert(property, { seed: 4648, numRuns, includeErrorInReport: true }));
}
