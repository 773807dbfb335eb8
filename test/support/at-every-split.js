import { assert } from "chai";
import { assertOutcome, streamOutcome } from "./checks.js";
import { everySplit, SAVED_FORMS, split, utf8 } from "./data.js";
import { through } from "./streams.js";

/** The text gives `output` at every split, and byte by byte in every saved form. */
export async function assertReads(create, text, output) {
  const saved = Object.values(SAVED_FORMS).flatMap((save) => [[save(text)], split(save(text), 1)]);
  for (const chunks of [...everySplit(utf8(text)), ...saved]) {
    assertOutcome(await streamOutcome(through(chunks, create())), { bytes: utf8(output) }, text);
  }
}

/** The text is refused where it has a `|`, as a string and in UTF-8, at every split. */
export async function assertRefuses(create, marked, code, words = "") {
  const [before, after] = marked.split("|");
  for (const convert of [String, utf8]) {
    for (const chunks of everySplit(convert(before + after))) {
      const outcome = await streamOutcome(through(chunks, create()));
      assertOutcome(outcome, { code, offset: convert(before).length }, marked);
      assert.include(outcome.message, words);
    }
  }
}

/** The outcome for the whole input, which must also be the outcome for its chunks. */
export async function sameWhenSplit(input, sizes, read) {
  const whole = await read([input]);
  assertOutcome(await read(split(input, ...sizes)), whole, input);
  return whole;
}

export const decodeWith = (create) => (chunks) => streamOutcome(through(chunks, create()));
