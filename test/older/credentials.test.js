// Some versions of Node's fetch fail at a 401 if the body is a stream.
import { expect, test } from "vitest";
import { callIn } from "../support/launchers/index.js";
import { withUploadApi } from "../support/upload-api.js";

const PROBE = new URL("probes/credentials.js", import.meta.url);
const FAILURE = [
  "TypeError",
  expect.stringMatching(/^fetch failed: .*401.*credentials: "omit"/),
  "expected non-null body source",
];

test.for(["node-oldest", "node-22", "node-24", "node-current"])(
  "%s gets credentials from us only if it has the fault and the caller stated none",
  (runtime) =>
    withUploadApi(async (api) => {
      const hasFault = runtime === "node-24";
      const unprotected = hasFault ? FAILURE : 401;
      expect(await callIn(runtime, PROBE, { api })).toEqual({
        "nothing stated": [hasFault ? "omit" : "same-origin", 401],
        "a plain Request": [hasFault ? "omit" : "same-origin", 401],
        "stated in the options": ["same-origin", unprotected],
        "stated on a Request": ["include", unprotected],
        "an own fetch": ["same-origin", unprotected],
        "an own fetch, as the manual advises": ["omit", 401],
      });
    }),
);
