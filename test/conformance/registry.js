// The ways to declare a case.
import fc from "fast-check";
import { ENGINES } from "../support/engines.js";
import { test as declare } from "./collector.js";

const onEachEngine = (body) => async () => {
  for (const [engineName, engine] of Object.entries(ENGINES)) {
    try {
      await body(engine);
    } catch (error) {
      throw new Error(`On the ${engineName} engine: ${error}`, { cause: error });
    }
  }
};

const declaringWith = (options) => ({
  test: (name, body) => declare(name, options, body),
  testEachEngine: (name, body) => declare(name, options, onEachEngine(body)),
});

export const { test, testEachEngine } = declaringWith({});

/** `npm test` leaves these cases to `npm run test:extended`. */
export const long = declaringWith({ tags: ["long"] });

export function testProperty(name, property, numRuns) {
  test(name, () => fc.assert(property, { seed: 4648, numRuns, includeErrorInReport: true }));
}
