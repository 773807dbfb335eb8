// The contests that every runtime runs. Each is a function that returns its contestants.
import { fromBase64 as exodusDecode, toBase64 as exodusEncode } from "@exodus/bytes/base64.js";
import base64js from "base64-js";
import {
  Base64DecoderStream,
  Base64EncoderStream,
  decode,
  encode,
  LineWrapStream,
  MIME,
  PEM,
} from "base64-web-streams";
import { fromLatin1, randomBytes } from "../support/data.js";
import { ENGINES } from "../support/engines.js";
import { naiveWrap } from "../support/naive-codec.js";
import { bare, calling, piping } from "./contestants.js";
import { decodeInPlace, encodeInPlace } from "./in-place.js";
import { JSON_CONTESTS } from "./json-contests.js";
import { compete } from "./measure.js";
import { REPLY_CONTESTS } from "./reply-contests.js";
import { BARE_DECODE, BARE_ENCODE, fromBase64, toBase64, workload } from "./workloads.js";

const CHUNK_SIZES = { "64 B": 64, "4 KiB": 4096, "64 KiB": 65_536, "1 MiB": 2 ** 20 };

const { native, portable, simd } = ENGINES;
const encoder = (options) => () => new Base64EncoderStream(options);
const decoder = (options) => () => new Base64DecoderStream(options);

const CONTESTS = { ...JSON_CONTESTS, ...REPLY_CONTESTS };

for (const [label, chunkSize] of Object.entries(CHUNK_SIZES)) {
  for (const form of ["bytes", "string"]) {
    const otherEngines = (contestantFor) =>
      label === "64 KiB" && {
        native: contestantFor(native),
        portable: contestantFor(portable),
        ...(form === "bytes" && { simd: contestantFor(simd) }),
      };
    const hasInPlace = form === "bytes" && label === "64 KiB" && "document" in globalThis;

    CONTESTS[`encode to ${form}, ${label}`] = () => {
      const { bytes, text, ragged, aligned } = workload(chunkSize);
      const ours = (engine) => piping(ragged(bytes), text, encoder({ output: form, engine }));
      return {
        ours: ours(),
        bare: bare(aligned(bytes, 3), text, BARE_ENCODE[form]),
        ...(hasInPlace && { "in place": bare(aligned(bytes, 3), text, encodeInPlace) }),
        ...otherEngines(ours),
      };
    };
    CONTESTS[`decode from ${form}, ${label}`] = () => {
      const { bytes, text, ragged, aligned } = workload(chunkSize);
      const ours = (engine) => piping(ragged(text, form), bytes, decoder({ engine }));
      return {
        ours: ours(),
        bare: bare(aligned(text, 4, form), bytes, BARE_DECODE[form]),
        ...(hasInPlace && { "in place": bare(aligned(text, 4), bytes, decodeInPlace) }),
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
      PEM: piping(ragged(bytes), naiveWrap(text, PEM), encoder({ ...PEM, output: form })),
      unwrapped: piping(ragged(bytes), text, encoder({ output: form })),
      ...(form === "bytes" && { simd: ours(simd) }),
    };
  };
}

// Lines of 74 columns split a group, so a runtime's function cannot take one chunk at a time.
for (const form of ["bytes", "string"]) {
  CONTESTS[`decode folded from ${form}`] = () => {
    const { bytes, text, ragged } = workload(65_536);
    const folded = naiveWrap(text, { lineLength: 74, lineEnding: "\r\n " });
    return {
      ours: piping(ragged(folded, form), bytes, decoder()),
      unwrapped: piping(ragged(text, form), bytes, decoder()),
    };
  };
}

CONTESTS.LineWrapStream = () => {
  const { text, wrapped, ragged } = workload(65_536);
  return { ours: piping(ragged(text), wrapped.trimEnd(), () => new LineWrapStream()) };
};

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
  const oneShots = (input, expected, ours, primitive, base64jsCall, exodusCall) => ({
    ours: calling(size, expected, () => ours(input)),
    native: calling(size, expected, () => primitive(input)),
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

export async function runContests(extraContests, { only, rounds }) {
  const results = {};
  for (const [name, contestants] of Object.entries({ ...CONTESTS, ...extraContests })) {
    if (new RegExp(only).test(name)) results[name] = await compete(contestants(), rounds);
  }
  return results;
}

export default (settings) => runContests({}, settings);
