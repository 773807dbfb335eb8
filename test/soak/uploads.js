// Large files through `send` and the real clients, to a mock that answers 500 and then 200.
import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { pipeline } from "node:stream";
import { parseJson } from "base64-web-streams/json";
import { CLIENTS } from "../support/clients.js";
import { withFolder } from "../support/launchers/folder.js";
import { runScript } from "../support/launchers/processes.js";
import { withServer } from "../support/launchers/server.js";
import { forEachChunk } from "../support/streams.js";
import { MESSAGE } from "../support/upload-api.js";
import { GIBIBYTE, MEBIBYTE, numberedChunks, peakMemory, REPORT_MEMORY } from "./scale.js";
import { staysFlat } from "./workers.js";

const POINTERS = [
  "/input/*/content/*/file_data",
  "/messages/*/content/*/source/data",
  "/contents/*/parts/*/inlineData/data",
  "/*",
];

/** Calls `use(url)`, and returns the hash of the file in each request, and its declared length. */
async function uploadsFrom(use) {
  const digests = [];
  const lengths = [];
  const receive = async (request, response) => {
    const hash = createHash("sha256");
    const update = (bytes) => forEachChunk(bytes, (chunk) => hash.update(chunk));
    const handlers = Object.fromEntries(POINTERS.map((pointer) => [pointer, update]));
    await parseJson(request, handlers, {
      where: ({ pointer }) => /(file|data|^\/content)$/.test(pointer),
    });
    lengths.push(request.headers["content-length"]);
    const status = digests.push(hash.digest("hex")) === 1 ? 500 : 200;
    response.writeHead(status, { "Content-Type": "application/json" }).end(JSON.stringify(MESSAGE));
  };
  await withServer(receive, use);
  return { digests, lengths };
}

async function writeLargeFile(folder, size) {
  const path = join(folder, "large.bin");
  const { chunks, digest } = numberedChunks(size);
  await writeFile(path, chunks);
  return { path, expected: digest() };
}

/** Uploads the file from a process of its own. Gives that process's peak memory, and what arrived. */
async function uploadIn(runtime, way, path) {
  let peak;
  const arrived = await uploadsFrom(async (url) => {
    const script = [REPORT_MEMORY, "test/soak/upload-with.js", way, url, path];
    peak = Number((await runScript(runtime, script)).stdout);
  });
  return { ...arrived, peak };
}

async function throughClients(folder) {
  const { path, expected } = await writeLargeFile(folder, GIBIBYTE);
  const peaks = {};
  for (const way of ["send", ...Object.keys(CLIENTS)]) {
    const { digests, lengths, peak } = await uploadIn("node-oldest", way, path);
    peaks[way] = peak;
    assert.deepEqual(digests, [expected, expected], way);
    const sized = String(4 * Math.ceil(GIBIBYTE / 3) + '{"file":""}'.length);
    if (way === "send") assert.deepEqual(lengths, [sized, undefined]);
  }
  const report = `Node 20's MiB: ${JSON.stringify(peaks)}`;
  assert.ok(Math.max(...Object.values(peaks)) <= 200, report);
  return report;
}

async function throughWrapper(folder) {
  const { path, expected } = await writeLargeFile(folder, 150 * MEBIBYTE);
  const peaks = {};
  for (const way of ["the global fetch", "a wrapper of the global fetch"]) {
    const { digests, peak } = await uploadIn("node-current", way, path);
    peaks[way] = peak;
    assert.deepEqual(digests, [expected], way);
  }
  const report = `Node 26's MiB: ${JSON.stringify(peaks)}`;
  const [direct, wrapped] = Object.values(peaks);
  assert.ok(wrapped <= 1.2 * direct, report);
  return report;
}

function fromWorker({ url, pid }, size) {
  let expected;
  const serve = (_, response) => {
    const { chunks, digest } = numberedChunks(size);
    pipeline(chunks, response.setHeader("Content-Length", size), (error) => {
      if (!error) expected = digest();
    });
  };
  return peakMemory(pid, async () => {
    const { digests } = await withServer(serve, (object) =>
      uploadsFrom((api) => fetch(`${url}/?afresh&api=${api}&object=${object}`)),
    );
    assert.deepEqual(digests, [expected, expected]);
  });
}

export const CHECKS = {
  "1 GiB twice, by send and by each client": () => withFolder(throughClients),
  "150 MiB through a wrapper of the global fetch": () => withFolder(throughWrapper),
  "1 GiB twice, by an SDK in a Worker": staysFlat("fetching-bucket.js", fromWorker, 1),
};
