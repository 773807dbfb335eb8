import { expect, test } from "vitest";
import { callIn } from "../support/launchers/index.js";
import { withUploadApi } from "../support/upload-api.js";

const PROBE = new URL("probes/bun-write.js", import.meta.url);

test.for([
  ["bun-1.3", "[object ReadableStream]"],
  ["bun", "kiwi"],
])("%s stores a stream as %s, and the manual's ways store its bytes", ([runtime, text]) =>
  withUploadApi(async (endpoint, requestsTo) => {
    expect(await callIn(runtime, PROBE, { endpoint })).toEqual([text, "kiwi"]);
    expect(requestsTo("/bucket").map((request) => request.text)).toEqual([text, "kiwi"]);
  }),
);
