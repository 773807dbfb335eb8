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

/** `npm run test:quick` leaves these cases out, and lowers the share of a property's runs. */
export const LONG_CASES = new Set();
export const effort = { shareOfRuns: 1 };

const markingLong = (register) => (name, body) => {
  LONG_CASES.add(name);
  register(name, body);
};
export const long = { test: markingLong(test), testEachEngine: markingLong(testEachEngine) };

export function testProperty(name, property, runs) {
  test(name, () => {
    const numRuns = Math.ceil(runs * effort.shareOfRuns);
    return fc.assert(property, { seed: 4648, numRuns, includeErrorInReport: true });
  });
}
