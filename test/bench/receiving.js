// What `withDrain` costs a server: beside `streamOf` on an upload that succeeds, and in a long drain.
import assert from "node:assert/strict";
import { once } from "node:events";
import { writeFile } from "node:fs/promises";
import { request } from "node:http";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { pipeline } from "node:stream/promises";
import { pathToFileURL } from "node:url";
import { GIBIBYTE, MEBIBYTE, peakMemory } from "../soak/scale.js";
import { WORKER } from "../soak/workers.js";
import { randomBytes } from "../support/data.js";
import { writeBlocks } from "../support/doc-blocks.js";
import { withFolder } from "../support/launchers/folder.js";
import { familyOf } from "../support/launchers/versions.js";
import { SERVE_HANDLE, withServerModule } from "../support/launchers/web-servers.js";
import { repeat } from "../support/streams.js";
import { median } from "./measure.js";
import { processorTime } from "./processor-time.js";

const FILE_SIZE = 96 * MEBIBYTE;

const HANDLE = `import { streamOf, withDrain } from "base64-web-streams";
  import { parseJson } from "base64-web-streams/json";
  async function count(bytes) {
    let size = 0;
    for await (const chunk of bytes) size += chunk.length;
    return size;
  }
  const store = async (body) => Response.json((await parseJson(body, { "/a": count })).a);
  const WAYS = {
    "/streamOf": (body) => store(streamOf(body)),
    "/withDrain": (body) => withDrain(body, store, { maxBytes: 1e9 }),
    "/refuse": (body) => withDrain(body, () => new Response("refused")),
  };
  const handle = (request) => WAYS[new URL(request.url).pathname](request.body);`;

async function post(url, chunks) {
  const outgoing = request(url, { method: "POST", agent: false });
  const [[response]] = await Promise.all([once(outgoing, "response"), pipeline(chunks, outgoing)]);
  return text(response);
}

async function compare({ url, pid }, rounds) {
  const document = Buffer.from(`{"a":"${Buffer.from(randomBytes(FILE_SIZE)).toString("base64")}"}`);
  async function costOf(way) {
    const [start, used] = [performance.now(), processorTime(pid)];
    assert.equal(await post(`${url}/${way}`, [document]), String(FILE_SIZE));
    return { time: performance.now() - start, processor: processorTime(pid) - used };
  }
  const pairs = [];
  // Over 21 pairs, this ratio still moves by 0.1 between runs.
  for (let round = 0; round < 3 * rounds; round++) {
    const ways = round % 2 ? ["streamOf", "withDrain"] : ["withDrain", "streamOf"];
    pairs.push({ [ways[0]]: await costOf(ways[0]), [ways[1]]: await costOf(ways[1]) });
  }
  const ratioOf = (cost) => median(pairs.map((pair) => pair.withDrain[cost] / pair.streamOf[cost]));
  return { time: ratioOf("time"), processor: ratioOf("processor") };
}

async function drainMemory({ url, pid }) {
  const peaks = [];
  for (const size of [256 * MEBIBYTE, GIBIBYTE]) {
    const chunks = repeat(Buffer.alloc(MEBIBYTE), size / MEBIBYTE);
    const drain = async () => assert.equal(await post(`${url}/refuse`, chunks), "refused");
    peaks.push(await peakMemory(pid, drain));
  }
  return peaks;
}

export const measureReceiving = (runtime, rounds) =>
  withFolder(async (cwd) => {
    writeBlocks(cwd);
    const path = join(cwd, "server.js");
    await writeFile(path, HANDLE + SERVE_HANDLE[familyOf(runtime)]);
    const serving = (options, use) => withServerModule(runtime, pathToFileURL(path), options, use);
    return {
      ...(await serving({ cwd }, (server) => compare(server, rounds))),
      memory: await serving({ cwd, ...WORKER }, drainMemory),
    };
  });
