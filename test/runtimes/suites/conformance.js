import { beforeAll, describe, expect, test } from "vitest";
import { CASES } from "../../conformance/index.js";
import { callIn } from "../../support/launchers/index.js";

const SUITE = new URL("../../conformance/index.js", import.meta.url);

export const ALL_ENGINES = ["default", "portable", "native", "simd"];

/** Runs the conformance suite in a runtime, and reports each of its cases as a test. */
export function reportConformance(
  runtime,
  { title = runtime, engines = ALL_ENGINES, ...options } = {},
) {
  describe(title, () => {
    let report;
    beforeAll(async () => {
      report = await callIn(runtime, SUITE, {}, options);
    });
    test("no engine is missing", () => expect(report.engines).toEqual(engines));
    test.for([...CASES.keys()])("%s", (name) => expect(report.failures[name]).toBeNull());
  });
}
