import { decode } from "base64-web-streams";
import { assert } from "chai";
import { assertOutcome, outcomeOf } from "../../support/checks.js";
import { everySplit, everyString, latin1, SAVED_FORMS, utf8, utf16 } from "../../support/data.js";
import { naiveDecode } from "../../support/naive-codec.js";
import { decodeChunks } from "../../support/properties/codec.js";
import { long, test, testEachEngine } from "../registry.js";
import DECODER_CASES from "./decoder-cases.json";

for (const { about, input, inputHex, options, output, error } of DECODER_CASES) {
  testEachEngine(`reported case: ${about}`, (engine) => {
    const whole = input ?? Uint8Array.from(inputHex.match(/../g), (pair) => Number(`0x${pair}`));
    for (const chunks of everySplit(whole)) {
      assertOutcome(
        decodeChunks(chunks, { ...options, engine }),
        error ?? { bytes: utf8(output) },
        chunks,
      );
    }
    if (error?.mentions) assert.include(decodeChunks([whole], options).message, error.mentions);
  });
}

test("every saved form decodes as the clean text does, at every split", () => {
  for (const [form, save] of Object.entries(SAVED_FORMS)) {
    for (const chunks of everySplit(save("bGVtb2\r\n4gdGFydA==\r\n"))) {
      assertOutcome(decodeChunks(chunks), { bytes: utf8("lemon tart") }, form);
    }
  }
});

long.test("whatever starts like a mark is read as the naive codec reads it", () => {
  const sets = [
    {},
    { invalidCharacters: "skip" },
    { invalidCharacters: "stop" },
    { whitespace: "error" },
  ];
  for (const input of everyString("\xef\xbb\xbf\xff\xfeA\0", 4).map(latin1)) {
    for (const options of sets) {
      for (const chunks of everySplit(input)) {
        assertOutcome(decodeChunks(chunks, options), naiveDecode(input, options), {
          chunks,
          options,
        });
      }
    }
  }
});

test("a string does not complete a mark or a UTF-16 unit", () => {
  assertOutcome(decodeChunks([latin1("\xef\xbb"), "\xbfZg"]), {
    code: "INVALID_CHARACTER",
    offset: 0,
  });
  assertOutcome(decodeChunks([latin1("\xff\xfeZ"), "g"]), { code: "TRUNCATED_INPUT", offset: 3 });
});

test("errors name the likely cause", () => {
  const causes = [
    ["Pj4-", {}, 'alphabet: "base64url"'],
    ["Pj4+", { alphabet: "base64url" }, 'alphabet: "base64"'],
    ["DATA:;base64,b2s=", {}, "DataUrlDecoderStream"],
    ["b2s=\n-----END KEY-----", {}, "PemDecoderStream"],
    ["Pj4%2B", {}, "percent"],
    ["b2s\\u003d", {}, "JSON"],
    ["'b2s='", {}, "quotes"],
    ["\u201cb2s=\u201d", {}, "quotes"],
    [utf8("\u201cb2s=\u201d"), {}, "quotes"],
    ["Pj4 YQ==", {}, '"+"'],
    ["Pj4 YWJj", { whitespace: "error" }, '"+"'],
    [utf16("b2s=", false), {}, "UTF-16"],
    ["b2s=b2s=", {}, 'afterPadding: "continue"'],
    ["b2\xa0s=", {}, "no-break"],
    [utf8("b2\xa0s="), {}, "no-break"],
    ["b2\u200bs=", {}, "zero-width"],
    [utf8("b2\u200bs="), {}, "zero-width"],
    ["b2s6Y", {}, "cut short"],
    ["YQ=", {}, "cut short"],
    [latin1("\xff\xfeb"), {}, "cut short"],
    ["b2s", { lastChunkHandling: "strict" }, "omitPadding"],
    ["b2s=", { lastChunkHandling: "strict", omitPadding: true }, "omitPadding"],
    ["b2t=", { lastChunkHandling: "strict" }, '"loose"'],
    ["b2*s", {}, "pass the base64 alone"],
  ];
  for (const [input, options, words] of causes) {
    assert.include(outcomeOf(() => decode(input, options)).message, words);
  }
});
