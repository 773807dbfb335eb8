import { decodePem, PemDecoderStream } from "base64-web-streams/pem";
import fc from "fast-check";
import { decodeWith, sameWhenSplit } from "../at-every-split.js";
import { assertOutcome, assertSame } from "../checks.js";
import { SAVED_FORMS } from "../data.js";
import { naiveDecode, naiveEncode } from "../naive-codec.js";
import { chunkSizes, damage, savedForm, someBytes } from "./codec.js";

export const pemMatchesOracle = fc.asyncProperty(
  fc.array(someBytes, { minLength: 1, maxLength: 3 }),
  fc.nat(),
  fc.record({
    lineEnding: fc.constantFrom("\n", "\r\n", "\r", "\r\r\n"),
    lineLength: fc.constantFrom(0, 64, 75),
    indent: fc.constantFrom("", "  ", "\t"),
    fields: fc.constantFrom([], ["Proc-Type: 4,ENCRYPTED", "DEK-Info: AES-128-CBC,00", ""]),
    around: fc.constantFrom([], ["Bag Attributes", "  name: é -- 😀", "-----"], ["x".repeat(300)]),
  }),
  damage([..."-: \n\r=!A", "-----END KEY-----", "\n-----BEGIN KEY-----\n"]),
  savedForm,
  chunkSizes,
  async (blocks, choice, layout, damaged, form, sizes) => {
    const { lineEnding, lineLength, indent, fields, around } = layout;
    const lines = blocks.flatMap((bytes) => [
      ...around,
      "-----BEGIN KEY-----",
      ...fields,
      ...naiveEncode(bytes, { lineLength }).split("\r\n"),
      "-----END KEY-----",
      ...around,
    ]);
    const text = lines.map((line) => indent + line).join(lineEnding);
    const index = choice % blocks.length;
    const decode = decodeWith(() => new PemDecoderStream({ index }));
    assertOutcome(await sameWhenSplit(SAVED_FORMS[form](text), sizes, decode), {
      bytes: blocks[index],
    });

    // Where the damage leaves a plain block, the result must be that of its body.
    const broken = damaged(text);
    const outcome = await sameWhenSplit(SAVED_FORMS[form](broken), sizes, decode);
    const body = [...broken.matchAll(/-----BEGIN KEY-----(.*?)-----END KEY-----/gs)][index]?.[1];
    if (outcome.bytes && blocks.length === 1 && body !== undefined && !body.includes(":")) {
      assertOutcome(outcome, naiveDecode(body));
    }
  },
);

/** The lines above and below a body. */
const KINDS = [
  [["-----BEGIN KEY-----"], ["-----END KEY-----"]],
  [
    ["-----BEGIN PGP A-----", "Version: 1", ""],
    ["=AbCd", "-----END PGP A-----"],
  ],
  [["---- BEGIN SSH2 A ----", "Comment: a \\", "more"], ["---- END SSH2 A ----"]],
];

export const keysReadAsPeopleHoldThem = fc.asyncProperty(
  fc.array(fc.tuple(fc.constantFrom(...KINDS), someBytes), { minLength: 1, maxLength: 3 }),
  fc.constantFrom("\n", "\r\n", "\\n", "\\r\\n"),
  fc.constantFrom("", '"', "'"),
  fc.constantFrom("skip", "skip-newlines"),
  damage([...'-: \n\r="\\A', "\\n", "\\r"]),
  chunkSizes,
  async (blocks, ending, quote, whitespace, damaged, sizes) => {
    const lines = blocks.flatMap(([[above, below], bytes]) => [
      ...above,
      ...naiveEncode([0, ...bytes], { lineLength: 64 }).split("\r\n"),
      ...below,
    ]);
    const text = quote + lines.join(ending) + quote;
    const all = decodePem(text, { whitespace });
    assertSame(
      all.map(({ bytes }) => String(bytes)),
      blocks.map(([, bytes]) => String([0, ...bytes])),
    );
    const decode = decodeWith(() => new PemDecoderStream({ index: blocks.length - 1, whitespace }));
    assertOutcome(await sameWhenSplit(text, sizes, decode), all.at(-1));
    await sameWhenSplit(damaged(text), sizes, decode);
  },
);
