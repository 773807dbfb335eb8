import {
  Base64Decoder,
  Base64DecoderStream,
  Base64Encoder,
  Base64EncoderStream,
  customAlphabet,
  decode,
  decodeInto,
  encode,
  encodeInto,
  LineWrapStream,
} from "base64-web-streams";
import {
  JsonFieldDecoderStream,
  JsonSequenceDecoderStream,
  parseJsonSequence,
} from "base64-web-streams/json";
import { decodePem } from "base64-web-streams/pem";
import { assert } from "chai";
import { thrownBy } from "../../support/checks.js";
import { SYMBOLS } from "../../support/naive-codec.js";
import { test } from "../registry.js";

const SHARED = [
  [{ alphabet: "hex" }, TypeError, '"base64url"'],
  [{ alphabet: SYMBOLS.base64 }, TypeError, "customAlphabet"],
  [{ alphabet: { symbols: "abc" } }, TypeError, "customAlphabet"],
  [{ omitPadding: "yes" }, TypeError, "false,true"],
  [{ engine: "native" }, TypeError, "/engines"],
  [{ engine: {} }, TypeError, "/engines"],
  ["base64url", TypeError, "object"],
  [null, TypeError, "object"],
];
const WRAPPING = [
  ...[-1, 7.5, Number.NaN, "76"].map((lineLength) => [{ lineLength }, RangeError, "integer"]),
  [{ lineEnding: "\u2028" }, TypeError, "ASCII"],
  [{ lineEnding: "\x80" }, TypeError, "ASCII"],
  [{ lineEnding: 10 }, TypeError, "ASCII"],
  [{ finalLineEnding: 1 }, TypeError, "false,true"],
];
const ENCODING = [
  [{ alphabet: "any" }, TypeError, '"base64url"]'],
  [{ output: "text" }, TypeError, '"string"'],
];
const DECODING = [
  [{ lastChunkHandling: "stop-before-partial" }, TypeError, '"loose","strict"'],
  [{ whitespace: true }, TypeError, '"skip-newlines"'],
  [{ invalidCharacters: "ignore" }, TypeError, '"stop"'],
  [{ afterPadding: "skip" }, TypeError, '"continue"'],
];

test("a bad option fails in the constructor, which lists what is allowed", () => {
  const sides = [
    [
      [Base64Encoder, Base64EncoderStream],
      [...SHARED, ...WRAPPING, ...ENCODING],
    ],
    [
      [Base64Decoder, Base64DecoderStream],
      [...SHARED, ...DECODING],
    ],
    [[LineWrapStream], WRAPPING],
  ];
  for (const [classes, rows] of sides) {
    for (const Class of classes) {
      for (const [options, kind, words] of rows)
        assert.throws(() => new Class(options), kind, words);
    }
  }
  assert.throws(() => encode(Uint8Array.of(1), "base64url"), TypeError);
  assert.throws(() => decode("", "base64url"), TypeError);
});

test("a custom alphabet is 64 distinct printable characters", () => {
  const rest = SYMBOLS.base64.slice(1);
  for (const first of ["", "AA", "B", "=", " ", "\n", "\x7f", "é"]) {
    assert.throws(() => customAlphabet(first + rest), RangeError);
  }
  assert.throws(() => customAlphabet([...SYMBOLS.base64]), TypeError);
  assert.equal(encode("\0\0\0", { alphabet: customAlphabet(`!${rest}`) }), "!!!!");
});

test("an encoder that refused a chunk stays failed", () => {
  const encoder = new Base64Encoder();
  const error = thrownBy(() => encoder.push(null));
  assert.instanceOf(error, TypeError);
  assert.strictEqual(
    thrownBy(() => encoder.push("a")),
    error,
  );
  assert.strictEqual(
    thrownBy(() => encoder.finish()),
    error,
  );
});

test("each option is read once", () => {
  const calls = [
    (options) => decode("", options),
    (options) => encode("", options),
    (options) => new Base64Decoder(options).finish(),
    (options) => new Base64Encoder(options).finish(),
    (options) => new Base64DecoderStream(options),
    (options) => new Base64EncoderStream(options),
    (options) => new LineWrapStream(options),
    (options) => new JsonFieldDecoderStream("", options),
    (options) => new JsonSequenceDecoderStream("", options),
    (options) => parseJsonSequence("", {}, options).next(),
    (options) => decodePem("-----BEGIN A-----\n-----END A-----", options),
    (options) => decode("QUJD".repeat(30_000), options),
    (options) => encode(new Uint8Array(100_000), options),
    (options) => decodeInto("", new Uint8Array(0), options),
    (options) => encodeInto("", new Uint8Array(0), options),
  ];
  for (const call of calls) {
    const reads = [];
    call(new Proxy({}, { get: (_, name) => void reads.push(name) }));
    assert.isNotEmpty(reads);
    assert.deepEqual(reads, [...new Set(reads)], String(call));
  }
});
