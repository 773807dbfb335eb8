// Properties of the codec. The conformance suite runs them briefly, and the fuzzer for long.
import * as base64 from "base64-web-streams";
import fc from "fast-check";
import { assertOutcome, assertSame, outcomeOf } from "../checks.js";
import { fromLatin1, join, randomBytes, SAVED_FORMS, split } from "../data.js";
import { ENGINES } from "../engines.js";
import { naiveDecode, naiveEncode, SYMBOLS } from "../naive-codec.js";

const CUSTOM_SYMBOLS = [...SYMBOLS.base64].reverse().join("").replace("A", "~").replace("+", "-");
const custom = base64.customAlphabet(CUSTOM_SYMBOLS);

/** Turns the oracle's options into the package's. */
const realOptions = (options, engine) => ({
  ...options,
  alphabet: options.alphabet === CUSTOM_SYMBOLS ? custom : options.alphabet,
  engine,
});

export function pushAll(codec, chunks) {
  return join([...chunks.map((chunk) => codec.push(chunk)), codec.finish()]);
}

export const decodeChunks = (chunks, options) =>
  outcomeOf(() => pushAll(new base64.Base64Decoder(options), chunks));

const optional = (fields) => fc.record(fields, { requiredKeys: [] });

export const someBytes = fc
  .tuple(fc.oneof(fc.nat(8), fc.nat(300), fc.nat(2000)), fc.nat())
  .map(([length, seed]) => randomBytes(length, seed));

export const chunkSizes = fc.array(
  fc.oneof(fc.integer({ min: 1, max: 5 }), fc.integer({ min: 1, max: 900 })),
  { minLength: 1, maxLength: 4 },
);

export const savedForm = fc.constantFrom(...Object.keys(SAVED_FORMS));

export const wrapOptions = {
  lineLength: fc.oneof(fc.constantFrom(0, 64, 76), fc.nat(20), fc.nat(300)),
  lineEnding: fc.constantFrom("\r\n", "\n", "", "\r\n\t", "<br class='line-ending'>"),
  finalLineEnding: fc.boolean(),
};

const encodeOptions = optional({
  alphabet: fc.constantFrom("base64", "base64url", CUSTOM_SYMBOLS),
  omitPadding: fc.boolean(),
  ...wrapOptions,
});

export const decodeOptions = optional({
  omitPadding: fc.boolean(),
  lastChunkHandling: fc.constantFrom("loose", "strict"),
  whitespace: fc.constantFrom("skip", "skip-newlines", "error"),
  invalidCharacters: fc.constantFrom("error", "skip", "stop"),
  afterPadding: fc.constantFrom("error", "continue", "stop"),
});

/** A few insertions, replacements and deletions, as a function of a text. */
export const damage = (insertions) =>
  fc
    .array(fc.tuple(fc.nat(), fc.boolean(), fc.nat(1), fc.constantFrom("", ...insertions)), {
      maxLength: 3,
    })
    .map((edits) =>
      Object.assign(
        (text) =>
          edits.reduce((damaged, [position, nearEnd, removed, inserted]) => {
            const at = nearEnd
              ? Math.max(0, damaged.length - (position % 6))
              : position % (damaged.length + 1);
            return damaged.slice(0, at) + inserted + damaged.slice(at + removed);
          }, text),
        { toString: () => JSON.stringify(edits) },
      ),
    );

export const encodingMatchesOracle = fc.property(
  someBytes,
  encodeOptions,
  chunkSizes,
  (bytes, options, sizes) => {
    const expected = naiveEncode(bytes, options);
    const chunks = split(bytes, ...sizes);
    assertSame([base64.encodedLength(bytes.length, realOptions(options))], [expected.length]);
    for (const [name, engine] of Object.entries(ENGINES)) {
      const real = realOptions(options, engine);
      assertSame(base64.encode(bytes, real), expected, name);
      assertSame(fromLatin1(pushAll(new base64.Base64Encoder(real), chunks)), expected, name);
      const toText = new base64.Base64Encoder({ ...real, output: "string" });
      assertSame(pushAll(toText, chunks), expected, name);
      const target = new Uint8Array(expected.length + 24).fill(0x2a);
      base64.encodeInto(bytes, target.subarray(8), real);
      assertSame(fromLatin1(target), "*".repeat(8) + expected + "*".repeat(16), name);
    }
  },
);

export const decodingMatchesOracle = fc.property(
  fc.array(someBytes, { minLength: 1, maxLength: 2 }),
  encodeOptions,
  damage([..."=A/+-_ \t\n\r\f\v!\0\xa0\u0176\ufeff", "==", "\r\n", " ".repeat(150)]),
  savedForm,
  decodeOptions,
  fc.boolean(),
  chunkSizes,
  (blocks, written, damaged, form, read, takesAny, sizes) => {
    const text = damaged(blocks.map((block) => naiveEncode(block, written)).join(""));
    const input = SAVED_FORMS[form](text);
    const isCustom = written.alphabet === CUSTOM_SYMBOLS;
    const options = { ...read, alphabet: takesAny && !isCustom ? "any" : written.alphabet };
    const expected = naiveDecode(input, options);
    for (const [name, engine] of Object.entries(ENGINES)) {
      const real = realOptions(options, engine);
      assertOutcome(
        outcomeOf(() => base64.decode(input, real)),
        expected,
        name,
      );
      assertOutcome(decodeChunks(split(input, ...sizes), real), expected, name);
    }
  },
);
