import { Base64DecoderStream, Base64EncoderStream } from "base64-web-streams";
import { JsonFieldDecoderStream, jsonBody, parseJson } from "base64-web-streams/json";
import { piping, reading } from "./contestants.js";
import { workload } from "./workloads.js";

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
