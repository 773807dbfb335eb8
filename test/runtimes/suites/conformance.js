import { beforeAll, describe, expect, test } from "vitest";
import { CASES, LONG_CASES } from "../../conformance/index.js";
import { callIn } from "../../support/launchers/index.js";

const SUITE = new URL("../../conformance/index.js", import.meta.url);

const ALL_ENGINES = ["default", "portable", "native", "simd"];

/**
 * Runs the conformance suite in a runtime, and reports each of its cases as a test. `leftOut` maps
 * the name of a case that cannot pass there to the reason.
 */
export function reportConformance(runtime, settings = {}) {
  const { title = runtime, engines = ALL_ENGINES, isShort, leftOut = {}, ...options } = settings;
  describe(title, () => {
    const names = [...CASES.keys()].filter(
      (name) => !(name in leftOut) && !(isShort && LONG_CASES.has(name)),
    );
    let report;
    beforeAll(async () => {
      report = await callIn(runtime, SUITE, { names }, options);
    });
    test("no engine is missing", () => expect(report.engines).toEqual(engines));
    test.for(names)("%s", (name) => expect(report.failures[name]).toBeNull());
    for (const [name, reason] of Object.entries(leftOut)) {
      if (!CASES.has(name)) throw new Error(`No case is named "${name}"`);
      test.skip(`${name} (left out, because ${reason})`);
    }
  });
}
