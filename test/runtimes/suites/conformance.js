import { beforeAll, describe, expect, test } from "vitest";
import { CASES } from "../../conformance/index.js";
import { callIn } from "../../support/launchers/index.js";

const SUITE = new URL("../../conformance/index.js", import.meta.url);

const ALL_ENGINES = ["default", "portable", "native", "simd"];

/**
 * Runs the conformance suite in a runtime, and reports each of its cases as a test. `only` may be
 * "short" or "long". `leftOut` maps the name of a case that cannot pass there to the reason.
 */
export function reportConformance(runtime, settings = {}) {
  const { title = runtime, engines = ALL_ENGINES, only, leftOut = {}, ...options } = settings;
  const isWanted = (name) => !only || CASES.get(name).isLong === (only === "long");
  describe(title, () => {
    let report;
    // biome-ignore lint/correctness/noEmptyPattern: vitest requires a pattern for its fixtures.
    beforeAll(async ({}, { tasks }) => {
      // With `-t`, only some tests are to run.
      const selected = tasks.filter(({ name, mode }) => mode === "run" && CASES.has(name));
      report = await callIn(runtime, SUITE, { names: selected.map(({ name }) => name) }, options);
    });
    test("no engine is missing", () => expect(report.engines).toEqual(engines));
    for (const name of [...CASES.keys()].filter((name) => isWanted(name) && !(name in leftOut))) {
      test(name, () => expect(report.failures[name]).toBeNull());
    }
    for (const [name, reason] of Object.entries(leftOut)) {
      if (!CASES.has(name)) throw new Error(`No case is named "${name}"`);
      test.skip(`${name} (left out, because ${reason})`);
    }
  });
}
