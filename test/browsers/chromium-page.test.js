// vitest runs this file inside Chromium.
import { expect, test } from "vitest";
import { CASES, ENGINES } from "../conformance/index.js";

test("no engine is missing", () => {
  expect(Object.keys(ENGINES)).toEqual(["default", "portable", "native", "simd"]);
});

for (const [name, { body }] of CASES) test(name, body);
