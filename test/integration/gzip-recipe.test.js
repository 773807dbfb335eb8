// The manual's recipe for a gzipped upload, in each runtime that has node:http.
import { createHash } from "node:crypto";
import { gzipSync } from "node:zlib";
import { aroundAll, describe, expect, test } from "vitest";
import { BAD, BYTES, GOOD, LARGE } from "../runtimes/suites/saving.js";
import { SCRIPT_RUNTIMES } from "../support/launchers/processes.js";
import { withServerModule } from "../support/launchers/web-servers.js";
import { beginPost, postPatiently } from "../support/patient-client.js";
import { recipeFolder } from "../support/recipe-folder.js";
import { waitUntil } from "../support/waiting.js";

const { folder, moduleOf } = recipeFolder();
const module = moduleOf(
  "unzipping.js",
  `import express from "express";
   import { hashAndStore } from "./hash-and-store.js";
   import { receiveGzip } from "./receive-gzip.js";
   let running = 0;
   function hash(bytes) {
     running++;
     return hashAndStore(bytes, (all) => all.pipeTo(new WritableStream())).finally(() => running--);
   }
   const server = express()
     .get("/", (_, response) => response.json(running))
     .post("/", async (request, response) =>
       response.json(await receiveGzip(request, { "/files/*/content": hash })))
     .listen(0, "127.0.0.1", () => console.log(String(server.address().port)));`,
);

const GZIP = { "Content-Encoding": "gzip" };
const ZIPPED = gzipSync(GOOD, { level: 0 });
const DIGEST = createHash("sha256").update(BYTES).digest("hex");
const ROWS = [
  [GOOD, {}, 200, DIGEST],
  [ZIPPED, { "Content-Encoding": "GZIP" }, 200, DIGEST],
  [ZIPPED, { ...GZIP, "Content-Type": "text/plain" }, 415, "Send JSON"],
  [gzipSync(LARGE, { level: 1 }), GZIP, 413, "100000000 bytes"],
  [gzipSync(BAD, { level: 0 }), GZIP, 400, "offset 35"],
  [GOOD, GZIP, 400, "could not be read"],
  [ZIPPED.subarray(0, 1_000_000), GZIP, 400, "could not be read"],
];

describe.for(SCRIPT_RUNTIMES)("receiveGzip in %s", (runtime) => {
  let url;
  aroundAll((runSuite) =>
    withServerModule(runtime, module, { cwd: folder }, (server) => {
      url = `${server.url}/`;
      return runSuite();
    }),
  );
  const untilRunning = (count) =>
    waitUntil(`${count} handlers run`, async () => (await (await fetch(url)).json()) === count);

  test("a client that leaves halfway ends its handler", async () => {
    const socket = await beginPost(url, ZIPPED.length, GZIP);
    socket.write(ZIPPED.subarray(0, 2_000_000));
    await untilRunning(1);
    socket.destroy();
    await untilRunning(0);
  });

  test.for(["close", "keep-alive"])(
    "each upload gets its status, with Connection: %s",
    async (Connection) => {
      for (const [body, headers, status, words] of ROWS) {
        const reply = await postPatiently(url, body, { ...headers, Connection });
        expect(reply).toEqual({ status, text: expect.stringContaining(words) });
      }
    },
  );
});
