import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { BROWSERS } from "../../support/launchers/browsers.js";
import { callIn } from "../../support/launchers/index.js";
import { withServer } from "../../support/launchers/server.js";
import { withUploadApi } from "../../support/upload-api.js";

const FILE = "kiwifi";
const documentOf = (content) => JSON.stringify({ f: Buffer.from(content).toString("base64") });
const DOCUMENTS = { plain: documentOf(FILE), gzip: documentOf(gzipSync(FILE)) };
const lengths = { plain: DOCUMENTS.plain.length, gzip: DOCUMENTS.gzip.length };

function replyWithPause({ url }, response) {
  const [, kind, cut] = url.split("/");
  response.writeHead(200, {
    "Access-Control-Allow-Origin": "*",
    "Content-Type": "application/json",
  });
  response.write(DOCUMENTS[kind].slice(0, cut));
  setTimeout(() => response.end(DOCUMENTS[kind].slice(cut)), 25);
}

export function reportHandlers(runtime) {
  test(`no handler that awaits its work or peeks fails over a socket in ${runtime}`, () =>
    withServer(replyWithPause, (replies) =>
      withUploadApi(async (api, requestsTo) => {
        const canStream = !BROWSERS.includes(runtime);
        const probe = new URL("../probes/handlers.js", import.meta.url);
        const settings = { replies, api, lengths, canStream, size: FILE.length };
        const first = [FILE.charCodeAt(0)];
        expect(await callIn(runtime, probe, settings)).toEqual({
          tee: first,
          pipeThrough: first,
          decompression: first,
          ...(canStream && { "sized PUT": [200], "early 409": [409] }),
        });
        const stored = requestsTo("/stored").map(({ text }) => text);
        expect(stored).toEqual(Array(canStream ? lengths.plain - 1 : 0).fill(FILE));
      }),
    ));
}
