// Many small things in one input. Each has a character beyond ASCII, so that offsets take work.
import assert from "node:assert/strict";
import {
  JsonFieldDecoderStream,
  JsonSequenceDecoderStream,
  parseJson,
} from "base64-web-streams/json";
import { PemDecoderStream } from "base64-web-streams/pem";
import { split, utf8 } from "../support/data.js";
import { readAll, streamOfChunks } from "../support/streams.js";

const RECORD = '{"é":1,"a":"QUJD"}';

const lengthThrough = async (body, stream) => (await readAll(body.pipeThrough(stream))).length;
const countMatches = async (body) =>
  (await lengthThrough(body, new JsonSequenceDecoderStream("/a"))) / 3;
const array = (count) => `[${Array(count).fill(RECORD)}]`;

/** How to write `count` of them, and how to read them and count. */
export const FRAMINGS = {
  events: [(count) => `data: ${RECORD}\n\n`.repeat(count), countMatches],
  lines: [(count) => `${RECORD}\n`.repeat(count), countMatches],
  "records before a field": [
    array,
    async (body, count) =>
      (count * (await lengthThrough(body, new JsonFieldDecoderStream(`/${count - 1}/a`)))) / 3,
  ],
  "fields for handlers": [
    array,
    async (body) => (await parseJson(body, { "/*/a": (bytes) => bytes.cancel() })).length,
  ],
  "fields of one object, with `before`": [
    (count) => `{${Array.from({ length: count }, (_, index) => `"é${index}":"QUJD"`)}}`,
    async (body) => {
      const where = ({ before }) => before.type === undefined;
      return (await lengthThrough(body, new JsonSequenceDecoderStream("/*", { where }))) / 3;
    },
  ],
  "PEM blocks": [
    (count) => "é\n-----BEGIN A-----\nQUJD\n-----END A-----\n".repeat(count),
    async (body, count) =>
      (count * (await lengthThrough(body, new PemDecoderStream({ index: count - 1 })))) / 3,
  ],
};

export default async function measure({ framing, chunkSize = Infinity }) {
  const [write, read] = FRAMINGS[framing];
  const times = [];
  // The first run warms up.
  for (const count of [50_000, 50_000, 500_000]) {
    const body = streamOfChunks(split(utf8(write(count)), chunkSize));
    const start = performance.now();
    assert.equal(await read(body, count), count);
    times.push(performance.now() - start);
  }
  return times.slice(1);
}
