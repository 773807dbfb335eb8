import { assert } from "chai";
import { assertOutcome, streamOutcome } from "../support/checks.js";
import { everySplit, utf8 } from "../support/data.js";
import { READERS } from "../support/readers.js";
import { through } from "../support/streams.js";
import READER_CASES from "./reader-cases.json";
import { test } from "./registry.js";

for (const { about, reader, pointer, options, input, output, error } of READER_CASES) {
  test(`reported to ${reader}: ${about}`, async () => {
    const read = (chunks) => streamOutcome(through(chunks, READERS[reader](options, pointer)));
    const whole = await read([input]);
    const expected = error ?? { bytes: utf8(output) };
    for (const chunks of [...everySplit(input), ...everySplit(utf8(input))]) {
      const outcome = await read(chunks);
      assertOutcome(outcome, expected, chunks);
      if (error?.avoids) assert.notInclude(outcome.message, error.avoids);
    }
    if (error?.mentions) assert.include(whole.message, error.mentions);
  });
}
