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

/** These cases run in `npm run test:extended` and in the browsers, or with `--tagsFilter=long`. */
export const long = declaringWith({ tags: ["long"] });

/** A count of rounds. `npm test` takes a tenth of it, and the other test commands take all. */
const sized = (count) => (globalThis.CASE_SIZE === "small" ? Math.ceil(count / 10) : count);

export function testProperty(name, property, numRuns) {
  const settings = { seed: 4648, numRuns: sized(numRuns), includeErrorInReport: true };
  test(name, () => fc.assert(property, settings));
}
