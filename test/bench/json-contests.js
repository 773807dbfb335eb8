import { Base64DecoderStream, Base64EncoderStream } from "base64-web-streams";
import {
  JsonFieldDecoderStream,
  JsonSequenceDecoderStream,
  jsonBody,
  parseJson,
} from "base64-web-streams/json";
import { createParser } from "eventsource-parser";
import { split } from "../support/data.js";
import { piping, reading } from "./contestants.js";
import { fromBase64, toBase64, workload } from "./workloads.js";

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

/** eventsource-parser's synchronous core in one stream, which is its fastest form. */
function usualEventReader() {
  const decoder = new TextDecoder();
  let parser;
  return new TransformStream({
    start(controller) {
      parser = createParser({
        onEvent: ({ data }) => controller.enqueue(fromBase64(JSON.parse(data).audio)),
      });
    },
    transform: (chunk) => parser.feed(decoder.decode(chunk, { stream: true })),
  });
}

for (const [label, size] of Object.entries({ "4 KiB": 4096, "64 KiB": 65_536 })) {
  JSON_CONTESTS[`events of ${label}`] = () => {
    const { bytes, text, ragged } = workload(65_536);
    const events = split(bytes, (size / 4) * 3)
      .map((piece) => `data: {"type":"delta","audio":"${toBase64(piece)}"}\n\n`)
      .join("");
    return {
      ours: piping(ragged(events), bytes, () => new JsonSequenceDecoderStream("/audio")),
      "eventsource-parser": piping(ragged(events), bytes, usualEventReader),
      stream: piping(ragged(text), bytes, () => new Base64DecoderStream()),
    };
  };
}
