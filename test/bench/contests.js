// The contests that every runtime runs. Each is a function that returns its contestants.
import { fromBase64 as exodusDecode, toBase64 as exodusEncode } from "@exodus/bytes/base64.js";
import base64js from "base64-js";
import {
  Base64DecoderStream,
  Base64EncoderStream,
  decode,
  decodeInto,
  encode,
  encodeInto,
  MIME,
} from "base64-web-streams";
import { JsonFieldDecoderStream, jsonBody, parseJson } from "base64-web-streams/json";
import { fromLatin1, join, randomBytes, utf8 } from "../support/data.js";
import { ENGINES } from "../support/engines.js";
import { bare, calling, piping, reading } from "./contestants.js";
import { compete } from "./measure.js";
import { BARE_DECODE, BARE_ENCODE, fromBase64, toBase64, workload } from "./workloads.js";

const CHUNK_SIZES = { "64 B": 64, "4 KiB": 4096, "64 KiB": 65_536, "1 MiB": 2 ** 20 };

const { portable, simd } = ENGINES;
const encoder = (options) => () => new Base64EncoderStream(options);
const decoder = (options) => () => new Base64DecoderStream(options);
const identity = (input) => bare(input, join(input.chunks), (chunk) => chunk);

const CONTESTS = {};

for (const [label, chunkSize] of Object.entries(CHUNK_SIZES)) {
  for (const form of ["bytes", "string"]) {
    const otherEngines = (contestantFor) =>
      form === "bytes" &&
      label === "64 KiB" && { portable: contestantFor(portable), simd: contestantFor(simd) };

    CONTESTS[`encode to ${form}, ${label}`] = () => {
      const { bytes, text, ragged, aligned } = workload(chunkSize);
      const ours = (engine) => piping(ragged(bytes), text, encoder({ output: form, engine }));
      return {
        ours: ours(),
        bare: bare(aligned(bytes, 3), text, BARE_ENCODE[form]),
        identity: identity(ragged(bytes)),
        ...otherEngines(ours),
      };
    };
    CONTESTS[`decode from ${form}, ${label}`] = () => {
      const { bytes, text, ragged, aligned } = workload(chunkSize);
      const ours = (engine) => piping(ragged(text, form), bytes, decoder({ engine }));
      return {
        ours: ours(),
        bare: bare(aligned(text, 4, form), bytes, BARE_DECODE[form]),
        identity: identity(ragged(text, form)),
        ...otherEngines(ours),
      };
    };
  }
}

for (const form of ["bytes", "string"]) {
  CONTESTS[`decode lines from ${form}`] = () => {
    const { bytes, wrapped, ragged, aligned } = workload(65_536);
    const ours = (options) => piping(ragged(wrapped, form), bytes, decoder(options));
    return {
      ours: ours(),
      MIME: ours(MIME),
      bare: bare(aligned(wrapped, 78, form), bytes, BARE_DECODE[form]),
      ...(form === "bytes" && { simd: ours({ engine: simd }) }),
    };
  };
  CONTESTS[`encode lines to ${form}`] = () => {
    const { bytes, text, wrapped, ragged } = workload(65_536);
    const ours = (engine) =>
      piping(ragged(bytes), wrapped.trimEnd(), encoder({ ...MIME, output: form, engine }));
    return {
      ours: ours(),
      unwrapped: piping(ragged(bytes), text, encoder({ output: form })),
      ...(form === "bytes" && { simd: ours(simd) }),
    };
  };
}

// Here a byte is one of the text's, because hostile text is two or three times as long as clean.
CONTESTS["hostile text"] = () => {
  const { bytes, text, ragged } = workload(65_536);
  const ofText = (content, expected, options) =>
    piping({ ...ragged(content), size: content.length }, expected, decoder(options));
  const some = bytes.subarray(0, 300_000);
  return {
    clean: ofText(text, bytes, { engine: portable }),
    spaced: ofText(text.slice(0, 400_000).replace(/./g, "$& "), some),
    padded: ofText(
      fromLatin1(some).replace(/./gs, (byte) => btoa(byte)),
      some,
      MIME,
    ),
  };
};

for (const [label, size] of [
  ["32 B", 32],
  ["1 MiB", 2 ** 20],
]) {
  const rival = (contestant) => ({ ...contestant, isRival: true });
  const oneShots = (input, expected, ours, native, base64jsCall, exodusCall) => ({
    ours: calling(size, expected, () => ours(input)),
    native: calling(size, expected, () => native(input)),
    "base64-js": rival(calling(size, expected, () => base64jsCall(input))),
    "@exodus/bytes": rival(calling(size, expected, () => exodusCall(input))),
  });
  const bytes = randomBytes(size);
  CONTESTS[`encode(), ${label}`] = () =>
    oneShots(
      bytes,
      btoa(fromLatin1(bytes)),
      encode,
      toBase64,
      base64js.fromByteArray,
      exodusEncode,
    );
  CONTESTS[`decode(), ${label}`] = () =>
    oneShots(
      btoa(fromLatin1(bytes)),
      bytes,
      decode,
      fromBase64,
      base64js.toByteArray,
      exodusDecode,
    );
}

// The `Into` functions come closest to the kernels alone: no stream, and no allocation.
for (const [name, convertInto] of Object.entries({ encodeInto, decodeInto })) {
  CONTESTS[`${name}()`] = () => {
    const bytes = randomBytes(65_535);
    const text = utf8(btoa(fromLatin1(bytes)));
    const [input, expected] = convertInto === encodeInto ? [bytes, text] : [text, bytes];
    const using = (engine) => {
      const target = new Uint8Array(expected.length);
      return calling(
        bytes.length,
        expected,
        () => convertInto(input, target, { engine }) && target,
      );
    };
    return { portable: using(portable), simd: using(simd) };
  };
}

CONTESTS["write JSON"] = () => {
  const { bytes, text, ragged } = workload(65_536);
  return {
    jsonBody: reading(ragged(bytes), `{"a":"${text}"}`, (a, read) =>
      read(jsonBody({ a }).stream()),
    ),
    stream: piping(ragged(bytes), text, encoder()),
  };
};

CONTESTS["read JSON"] = () => {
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
    stream: piping(ragged(text), bytes, decoder()),
  };
};

export async function runContests(extraContests, { only, rounds }) {
  const results = {};
  for (const [name, contestants] of Object.entries({ ...CONTESTS, ...extraContests })) {
    if (new RegExp(only).test(name)) results[name] = await compete(contestants(), rounds);
  }
  return results;
}

export default (settings) => runContests({}, settings);
