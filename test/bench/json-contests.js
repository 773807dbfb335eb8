import { Base64DecoderStream, Base64EncoderStream } from "base64-web-streams";
import { JsonFieldDecoderStream, jsonBody, parseJson } from "base64-web-streams/json";
import { randomBytes, split } from "../support/data.js";
import { chunksOf } from "../support/streams.js";
import { piping, reading } from "./contestants.js";
import { toBase64, workload } from "./workloads.js";

export const JSON_CONTESTS = {};

JSON_CONTESTS["write JSON"] = () => {
  const { bytes, text, ragged } = workload(65_536);
  return {
    jsonBody: reading(ragged(bytes), `{"a":"${text}"}`, (a, read) =>
      read(jsonBody({ a }).stream()),
    ),
    stream: piping(ragged(bytes), text, () => new Base64EncoderStream()),
  };
};

JSON_CONTESTS["read JSON"] = () => {
  const { bytes, text, ragged } = workload(65_536);
  const document = (content) => ({ ...ragged(content), opening: '{"a":"', closing: '"}' });
  const field = (content) =>
    piping(document(content), bytes, () => new JsonFieldDecoderStream("/a"));
  const parse = (content) =>
    reading(
      document(content),
      bytes,
      async (body, read) => (await parseJson(body, { "/a": read })).a,
    );
  const escaped = text.replaceAll("/", "\\/");
  return {
    field: field(text),
    parseJson: parse(text),
    "field, escaped": field(escaped),
    "parseJson, escaped": parse(escaped),
    stream: piping(ragged(text), bytes, () => new Base64DecoderStream()),
  };
};

const SMALL_SOURCES = {
  buffers: { wrap: (bytes) => bytes, readAll: (sources) => sources },
  Blobs: {
    wrap: (bytes) => new Blob([bytes]),
    readAll: (blobs) =>
      Promise.all(blobs.map(async (blob) => new Uint8Array(await blob.arrayBuffer()))),
  },
};

// Both end with the bytes that a socket would take.
for (const [kind, { wrap, readAll }] of Object.entries(SMALL_SOURCES)) {
  JSON_CONTESTS[`10,000 small ${kind}`] = () => {
    const contents = split(randomBytes(3_000_000), 300);
    const sources = contents.map(wrap);
    const contestant = (makeBody) => ({
      size: 3_000_000,
      expected: JSON.stringify(contents.map(toBase64)),
      output: async () => chunksOf(await makeBody()),
      async run(passes) {
        for (let pass = 0; pass < passes; pass++) await chunksOf(await makeBody());
      },
    });
    return {
      ours: contestant(() => jsonBody(sources).stream()),
      string: contestant(
        async () => new Response(JSON.stringify((await readAll(sources)).map(toBase64))).body,
      ),
    };
  };
}
