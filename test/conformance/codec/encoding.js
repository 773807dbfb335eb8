import {
  BASE64URL,
  Base64Encoder,
  Base64EncoderStream,
  decode,
  encode,
  LineWrapStream,
  MIME,
  PEM,
} from "base64-web-streams";
import { assert } from "chai";
import fc from "fast-check";
import { assertSame } from "../../support/checks.js";
import {
  everySplit,
  everyString,
  fromLatin1,
  randomBytes,
  split,
  utf8,
} from "../../support/data.js";
import { naiveEncode, naiveWrap } from "../../support/naive-codec.js";
import {
  chunkSizes,
  encodingMatchesOracle,
  pushAll,
  someBytes,
  wrapOptions,
} from "../../support/properties/codec.js";
import { through } from "../../support/streams.js";
import { long, test, testEachEngine, testProperty } from "../registry.js";

const RFC_4648_VECTORS = {
  "": "",
  f: "Zg==",
  fo: "Zm8=",
  foo: "Zm9v",
  foob: "Zm9vYg==",
  fooba: "Zm9vYmE=",
  foobar: "Zm9vYmFy",
};

testEachEngine("RFC 4648's vectors hold in both directions", (engine) => {
  for (const [plain, encoded] of Object.entries(RFC_4648_VECTORS)) {
    assert.equal(encode(plain, { engine }), encoded);
    assert.equal(encode(utf8(plain)), encoded);
    assertSame(decode(encoded, { engine }), utf8(plain));
  }
});

testProperty("encoding agrees with the naive codec", encodingMatchesOracle, 300);

long.testEachEngine("every length up to 420 encodes, after every carry", (engine) => {
  const bytes = randomBytes(420);
  for (let length = 0; length <= bytes.length; length++) {
    const source = bytes.subarray(0, length);
    const options = length % 2 ? MIME : {};
    const expected = naiveEncode(source, options);
    assert.equal(encode(source), naiveEncode(source));
    for (const carry of [0, 1, 2]) {
      const chunks = [source.subarray(0, carry), source.subarray(carry)];
      assertSame(fromLatin1(pushAll(new Base64Encoder({ ...options, engine }), chunks)), expected);
    }
  }
});

test("a long chunk completes the group that the last one began", () => {
  const bytes = randomBytes(20_000);
  const expected = naiveEncode(bytes);
  for (const carry of [1, 2]) {
    const chunks = [bytes.subarray(0, carry), bytes.subarray(carry)];
    assertSame(fromLatin1(pushAll(new Base64Encoder(), chunks)), expected);
  }
});

test("the final line ending is written wherever the last group starts", () => {
  for (let lineLength = 1; lineLength <= 8; lineLength++) {
    const options = { lineLength, finalLineEnding: true, output: "string" };
    for (let length = 0; length <= 12; length++) {
      const bytes = randomBytes(length);
      assert.equal(pushAll(new Base64Encoder(options), [bytes]), naiveEncode(bytes, options));
    }
  }
});

test("surrogate pairs are rejoined across chunks, and lone halves become U+FFFD", () => {
  for (const text of everyString(["a", "é", "\ud83d", "\udc00", "\udbff"], 4)) {
    for (const chunks of everySplit(text)) {
      const spaced = chunks.flatMap((chunk) => [chunk, "", new Uint8Array(0)]);
      assert.equal(
        pushAll(new Base64Encoder({ output: "string" }), spaced),
        naiveEncode(utf8(text)),
      );
    }
  }
  const mixed = pushAll(new Base64Encoder({ output: "string" }), ["\ud83d", utf8("a"), "\ude00"]);
  assert.equal(mixed, naiveEncode(utf8("\ufffda\ufffd")));
});

test("the presets write what their standards ask for", () => {
  const bytes = new Uint8Array(114).fill(255);
  assert.equal(encode(bytes, MIME), `${"/".repeat(76)}\r\n${"/".repeat(76)}`);
  assert.equal(encode(bytes.subarray(0, 48), PEM), `${"/".repeat(64)}\n`);
  assert.equal(encode("", PEM), "");
  assert.equal(encode(bytes.subarray(0, 2), BASE64URL), "__8");
  for (const preset of [MIME, PEM, BASE64URL]) {
    assert.isFrozen(preset);
    assertSame(decode(encode(bytes, preset), { ...preset }), bytes);
  }
});

test("finish readies an encoder for the next message", () => {
  const encoder = new Base64Encoder({ output: "string", lineLength: 3, finalLineEnding: true });
  assert.equal(pushAll(encoder, ["a\ud83d"]), "Ye+\r\n/vQ\r\n==\r\n");
  assert.equal(pushAll(encoder, []), "");
  assert.equal(pushAll(encoder, ["foo"]), "Zm9\r\nv\r\n");
});

testProperty(
  "LineWrapStream wraps any bytes or text as the naive codec does",
  fc.asyncProperty(someBytes, fc.record(wrapOptions), chunkSizes, async (bytes, options, sizes) => {
    const text = fromLatin1(bytes);
    const expected = naiveWrap(text, options);
    const wrap = (input) => through(split(input, ...sizes), new LineWrapStream(options));
    assertSame(fromLatin1(await wrap(bytes)), expected);
    assertSame(await wrap(text), expected);
  }),
  100,
);

test("LineWrapStream keeps bytes that spell NaN, and defaults to MIME's lines", async () => {
  const bytes = randomBytes(4000).map((byte, index) => (index % 3 ? byte | 0xf0 : 0xff));
  const wrapped = await through([bytes], new LineWrapStream());
  assertSame(fromLatin1(wrapped), naiveWrap(fromLatin1(bytes), MIME));
});

test("the wrapping stage and the encoder's own wrapping agree", async () => {
  const chunks = split(randomBytes(5000), 777);
  const staged = await through(chunks, new Base64EncoderStream(), new LineWrapStream(PEM));
  assertSame(staged, await through(chunks, new Base64EncoderStream(PEM)));
});

test("a chunk of several blocks follows a carry in a string", () => {
  const bytes = randomBytes(300_000);
  const encoder = new Base64Encoder({ output: "string" });
  const parts = [bytes.subarray(0, 1), bytes.subarray(1)].map((chunk) => encoder.push(chunk));
  assertSame(parts.join("") + encoder.finish(), naiveEncode(bytes));
});
