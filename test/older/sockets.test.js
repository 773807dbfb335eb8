import { beforeAll, describe, expect, test } from "vitest";
import { assertSame } from "../support/checks.js";
import { callIn } from "../support/launchers/index.js";
import { withServer } from "../support/launchers/server.js";
import { OLDER_RUNTIMES } from "../support/launchers/versions.js";
import { naiveWrap } from "../support/naive-codec.js";
import { withUploadApi } from "../support/upload-api.js";
import { BYTES, CHECKS } from "./probes/sockets.js";

const PROBE = new URL("probes/sockets.js", import.meta.url);
const TEXT = Buffer.from(BYTES).toString("base64");
const DOCUMENT = JSON.stringify([TEXT]);
const FILES = {
  "/bytes": BYTES,
  "/folded": naiveWrap(TEXT, { lineLength: 74, lineEnding: "\r\n " }),
  "/json": DOCUMENT,
};

/** These send a stream in chunks, whatever its headers say. */
const SENDS_NO_LENGTH = ["bun-1.1", "bun-1.2"];

function serveFiles({ url }, response) {
  response.setHeader("Access-Control-Allow-Origin", "*");
  response.setHeader("Content-Type", "application/octet-stream");
  if (url === "/stalled") response.write(BYTES);
  else response.end(FILES[url]);
}

describe.for(OLDER_RUNTIMES)("over a socket in %s", (runtime) => {
  let failures;
  let requestsTo;
  beforeAll(() =>
    withUploadApi(async (api, given) => {
      requestsTo = given;
      failures = await withServer(serveFiles, (files) => callIn(runtime, PROBE, { files, api }));
    }),
  );

  test.for(Object.keys(CHECKS))("%s", (name) => expect(failures[name]).toBeNull());

  test("the server gets each upload whole, and no aborted one", () => {
    const uploads = [...requestsTo("/sized"), ...requestsTo("/relayed")];
    expect(uploads).toHaveLength(4);
    for (const { text } of uploads) assertSame(text, DOCUMENT);
    expect(requestsTo("/aborted").filter(({ isWhole }) => isWhole)).toHaveLength(0);
  });

  test("the server gets a length where the manual says so", () => {
    const length = SENDS_NO_LENGTH.includes(runtime) ? undefined : String(DOCUMENT.length);
    const lengths = requestsTo("/sized").map(({ headers }) => headers["content-length"]);
    expect(lengths).toEqual([length, length, length]);
  });
});
