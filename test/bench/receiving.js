// What `receiveJson` costs a server: beside `parseJson` on an upload that succeeds, and in a drain.
import assert from "node:assert/strict";
import { once } from "node:events";
import { request } from "node:http";
import { text } from "node:stream/consumers";
import { GIBIBYTE, MEBIBYTE, peakMemory } from "../soak/scale.js";
import { WORKER } from "../soak/workers.js";
import { withHandler } from "../support/launchers/web-servers.js";
import { sendPaced } from "../support/pace.js";
import { repeat } from "../support/streams.js";
import { bodiesOf } from "./bodies.js";
import { median } from "./measure.js";
import { processorTime } from "./processor-time.js";

const FILE_SIZE = 48 * MEBIBYTE;

const HANDLE = `import { streamOf, withDrain } from "base64-web-streams";
  import { parseJson, receiveJson } from "base64-web-streams/json";
  async function count(bytes) {
    let size = 0;
    for await (const chunk of bytes) size += chunk.length;
    return size;
  }
  const WAYS = {
    "/parseJson": ({ body }) => parseJson(streamOf(body, { bulk: true }), { "/a": count }),
    "/receiveJson": (request) => receiveJson(request, { "/a": count }, { maxBytes: 2e9 }),
    "/drain": ({ body }) => withDrain(body, () => ({ a: 0 }), { bulk: true }),
  };
  const handle = async (request) => Response.json((await WAYS[new URL(request.url).pathname](request)).a);`;

async function post(url, chunks, pieceSize) {
  const headers = { "Content-Type": "application/json" };
  const outgoing = request(url, { method: "POST", agent: false, headers });
  const sent = sendPaced(outgoing, chunks, pieceSize).then(() => outgoing.end());
  const [[response]] = await Promise.all([once(outgoing, "response"), sent]);
  return Number(await text(response));
}

/** The median cost of each way, relative to `parseJson` in the same round. */
async function compare({ url, pid }, document, rounds, pieceSize) {
  async function costOf(way) {
    const [start, used] = [performance.now(), processorTime(pid)];
    assert.equal(
      await post(`${url}/${way}`, [document], pieceSize),
      way === "drain" ? 0 : FILE_SIZE,
    );
    return { time: performance.now() - start, processor: processorTime(pid) - used };
  }
  const samples = [];
  for (let round = 0; round < rounds; round++) {
    const ways = ["receiveJson", "parseJson", "drain"];
    const sample = {};
    for (const way of round % 2 ? ways : ways.toReversed()) sample[way] = await costOf(way);
    samples.push(sample);
  }
  const ratioOf = (way, cost) => median(samples.map((one) => one[way][cost] / one.parseJson[cost]));
  return {
    time: ratioOf("receiveJson", "time"),
    processor: ratioOf("receiveJson", "processor"),
    drain: ratioOf("drain", "processor"),
  };
}

async function memoryOf({ url, pid }) {
  const peaks = [];
  for (const size of [256 * MEBIBYTE, GIBIBYTE]) {
    const field = repeat(Buffer.alloc(MEBIBYTE, "QUJD"), size / MEBIBYTE);
    const chunks = [Buffer.from('{"a":"'), ...field, Buffer.from('"}')];
    const receive = async () => assert.equal(await post(`${url}/receiveJson`, chunks), size * 0.75);
    peaks.push(await peakMemory(pid, receive));
  }
  return peaks;
}

export async function measureReceiving(runtime, rounds) {
  const { json } = bodiesOf(FILE_SIZE).bodies;
  const costs = await withHandler(runtime, HANDLE, {}, async (server) => ({
    // Over 21 rounds, this ratio still moves by 0.1 between runs.
    atOnce: await compare(server, json, 3 * rounds),
    paced: await compare(server, json, Math.min(7, rounds), 16_384),
  }));
  return { ...costs, memory: await withHandler(runtime, HANDLE, WORKER, memoryOf) };
}
