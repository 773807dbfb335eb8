import { Base64Decoder, Base64Error, decode, encode, MIME } from "base64-web-streams";
import { assert } from "chai";
import { assertOutcome, assertSame, outcomeOf, thrownBy } from "../../support/checks.js";
import { everySplit, everyString, latin1, randomBytes, split, utf8 } from "../../support/data.js";
import { ENGINES } from "../../support/engines.js";
import { naiveDecode, naiveEncode } from "../../support/naive-codec.js";
import { decodeChunks, decodingMatchesOracle, pushAll } from "../../support/properties/codec.js";
import { long, test, testEachEngine, testProperty } from "../registry.js";

const STRICT = { lastChunkHandling: "strict" };
const OPTION_SETS = [
  {},
  STRICT,
  MIME,
  { ...STRICT, omitPadding: true },
  { ...STRICT, afterPadding: "continue" },
  { ...STRICT, afterPadding: "stop", invalidCharacters: "stop" },
  { afterPadding: "stop", whitespace: "error", invalidCharacters: "skip" },
  { invalidCharacters: "stop", whitespace: "skip-newlines" },
];

/** Long enough for the codec to call an engine. */
const CLEAN = naiveEncode(randomBytes(108));

long.test("every short input decodes as the naive codec has it, at every split", () => {
  // "A" has no spare bits set, and "/" has them all.
  for (const text of [...everyString("A/= !", 5), ...everyString("A=", 7)]) {
    for (const options of OPTION_SETS) {
      const expected = naiveDecode(text, options);
      for (const chunks of everySplit(text)) {
        assertOutcome(decodeChunks(chunks, options), expected, { chunks, options });
      }
    }
  }
});

long.test("every short input does the same before, after and between long clean runs", () => {
  for (const short of everyString("/=\n!", 4)) {
    const texts = [CLEAN + short, short + CLEAN, CLEAN + short + CLEAN];
    for (const text of [...texts, ...texts.map(utf8)]) {
      for (const options of [{}, STRICT, MIME]) {
        const expected = naiveDecode(text, options);
        for (const [name, engine] of Object.entries(ENGINES)) {
          assertOutcome(decodeChunks([text], { ...options, engine }), expected, {
            name,
            text,
            options,
          });
        }
      }
    }
  }
});

long.testEachEngine("every character is judged rightly in the middle of a long run", (engine) => {
  const codes = [...Array(256).keys(), 0x100, 0x10a, 0x12b, 0x176, 0x2028, 0xd800, 0xfeff, 0xff41];
  const sets = [
    {},
    { alphabet: "base64url", whitespace: "skip-newlines" },
    { alphabet: "any", whitespace: "error" },
  ];
  const run = "kiwi".repeat(36);
  for (const code of codes) {
    for (const options of sets) {
      // As a fourth symbol it completes a group; skipped, it leaves three.
      const text = run.slice(0, code % 64) + String.fromCharCode(code) + run.slice((code % 64) + 1);
      for (const input of code < 256 ? [text, latin1(text)] : [text]) {
        const actual = decodeChunks([input], { ...options, engine });
        assertOutcome(actual, naiveDecode(input, options), { code, options });
      }
    }
  }
});

testEachEngine("a byte-order mark at the start of a later chunk is refused", (engine) => {
  const actual = decodeChunks([utf8(CLEAN), utf8(`\ufeff${CLEAN}`)], { engine });
  assertOutcome(actual, { code: "INVALID_CHARACTER", offset: CLEAN.length });
});

testEachEngine("lines of any length decode, wherever a chunk ends", (engine) => {
  const bytes = randomBytes(1500);
  for (const lineLength of [1, 2, 3, 5, 15, 16, 17, 64, 75, 76, 77, 79, 80, 81, 998]) {
    for (const lineEnding of ["\n", "\r\n", "\r", " \r\n\t"]) {
      const text = naiveEncode(bytes, { lineLength, lineEnding });
      for (const input of [text, utf8(text)]) {
        const actual = decodeChunks(split(input, 201, 302, 403), { engine });
        assertOutcome(actual, { bytes }, { lineLength, lineEnding });
      }
    }
  }
});

testProperty("decoding agrees with the naive codec", decodingMatchesOracle, 1000);

test("results equal the platform's, or atob's where it has no fromBase64", () => {
  const hasMethod = "fromBase64" in Uint8Array;
  const platform = (text, options) => {
    try {
      return hasMethod ? Uint8Array.fromBase64(text, options) : latin1(atob(text));
    } catch {
      return undefined;
    }
  };
  const sets = hasMethod ? [{}, STRICT, { alphabet: "base64url" }] : [{}];
  for (const text of everyString("Q/_= ", 5)) {
    for (const options of sets) {
      const { bytes } = outcomeOf(() => decode(text, options));
      assert.equal(
        String(bytes),
        String(platform(text, options)),
        JSON.stringify({ text, options }),
      );
    }
  }
  for (let length = 0; hasMethod && length < 8; length++) {
    const options = { alphabet: "base64url", omitPadding: length < 4 };
    assert.equal(encode(randomBytes(length), options), randomBytes(length).toBase64(options));
  }
});

test("an error is a SyntaxError that names the character and the offset, not the payload", () => {
  const error = thrownBy(() => decode("c2VjcmV0c2VjcmV0\u0007c2VjcmV0"));
  assert.instanceOf(error, Base64Error);
  assert.instanceOf(error, SyntaxError);
  assert.equal(error.name, "Base64Error");
  assert.include(error.message, '"\\u0007" at offset 16');
  assert.notInclude(error.message, "cmV0");
});

test("after an error, every call throws that error again", () => {
  const decoder = new Base64Decoder();
  const error = thrownBy(() => decoder.push("Zm9v!"));
  assert.strictEqual(
    thrownBy(() => decoder.push("Zm9v")),
    error,
  );
  assert.strictEqual(
    thrownBy(() => decoder.finish()),
    error,
  );
});

test("finish readies a decoder for the next message", () => {
  const decoder = new Base64Decoder({ afterPadding: "stop" });
  assertSame(pushAll(decoder, [latin1("\xff\xfeZ\0g\0=\0!")]), utf8("f"));
  assertSame(pushAll(decoder, ["\ufeffZm8"]), utf8("fo"));
  assertOutcome(
    outcomeOf(() => decoder.push(utf8("Z="))),
    { code: "INVALID_PADDING", offset: 1 },
  );
});

testEachEngine("decoders that take turns on one engine do not disturb each other", (engine) => {
  const messages = [1, 2, 3].map((seed) => randomBytes(3000, seed));
  const alphabets = ["base64", "base64url", "base64"];
  const texts = messages.map((bytes, index) =>
    naiveEncode(bytes, { ...MIME, alphabet: alphabets[index] }),
  );
  const decoders = alphabets.map((alphabet) => new Base64Decoder({ alphabet, engine }));
  const outputs = [[], [], []];
  for (let start = 0; start < texts[0].length; start += 333) {
    decoders.forEach((decoder, index) => {
      outputs[index].push(decoder.push(utf8(texts[index].slice(start, start + 333))));
    });
  }
  outputs.forEach((chunks, index) => {
    assertSame(
      chunks.flatMap((chunk) => [...chunk]),
      messages[index],
    );
  });
});
