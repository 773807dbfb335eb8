// Each of these runs in a process of its own, and gives a count to check.
import { JsonSequenceDecoderStream, parseJson } from "base64-web-streams/json";
import { utf8 } from "../support/data.js";
import { forEachChunk, repeat, settle, streamOfChunks } from "../support/streams.js";
import { MEBIBYTE, ownPeakMemory } from "./scale.js";

const SYMBOLS = utf8("QUJD".repeat(16_384));

async function lengthOfEvents(chunks) {
  let length = 0;
  const bytes = streamOfChunks(chunks).pipeThrough(new JsonSequenceDecoderStream("/a"));
  await forEachChunk(bytes, (chunk) => (length += chunk.length));
  return length;
}

const LOADS = {
  "MiB in one event": async (size) =>
    (await lengthOfEvents(['data: {"a":"', ...repeat(SYMBOLS, size * 16), '"}'])) /
    (0.75 * MEBIBYTE),
  "small events": async (size) =>
    (await lengthOfEvents(
      repeat(utf8('data: {"id":1,"a":"QUJD"}\n\n'.repeat(1000)), size / 1000),
    )) / 3,
  async "fields of 1 MiB, stored slowly"(size) {
    const field = ['"', ...repeat(SYMBOLS, 16), '",'];
    const body = streamOfChunks(["[", ...[...repeat(field, size)].flat(), "null]"]);
    const store = async (bytes) => {
      const content = await new Response(bytes).arrayBuffer();
      await settle(200);
      return content.byteLength;
    };
    return (await parseJson(body, { "/*": store })).filter((length) => length === 0.75 * MEBIBYTE)
      .length;
  },
  "empty fields": async (size) =>
    (await parseJson(`[${'"",'.repeat(size)}null]`, { "/*": (bytes) => bytes.cancel() })).length -
    1,
};

export default async function measure({ load, size }) {
  const start = performance.now();
  const count = await LOADS[load](size);
  // Sampling would miss the peak: these loads never let a timer run.
  const memory = ownPeakMemory();
  return { count, memory, seconds: (performance.now() - start) / 1000 };
}
