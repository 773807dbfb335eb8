import { assert } from "chai";
import fc from "fast-check";
import { streamOutcome } from "../checks.js";
import { randomBytes } from "../data.js";
import { naiveEncode } from "../naive-codec.js";
import { READERS } from "../readers.js";
import { through } from "../streams.js";
import { damage } from "./codec.js";

/** What stands before and after a payload. */
const ENVELOPES = [
  ["", ""],
  ["data:a/b;base64,", ""],
  ['{"a":"', '"}'],
  ['data: {"a":"', '"}\n\n'],
  ['{"error":"', '"}'],
  ...["\n", " ", "", "\\n"].flatMap((gap) => [
    [`-----BEGIN PRIVATE KEY-----${gap}`, `${gap}-----END PRIVATE KEY-----`],
    [`-----BEGIN PRIVATE KEY----${gap}`, `${gap}-----END PRIVATE KEY-----`],
    [`-----BEGIN PRIVATE KEY${gap}`, `${gap}-----END PRIVATE KEY-----`],
    [`-----BEGIN A-----\nQQ==\n-----END A${gap}`, "-----"],
    [`---- BEGIN SSH2 PUBLIC KEY${gap}`, ` ---- END SSH2 PUBLIC KEY ----`],
  ]),
];

export const noMessageQuotesThePayload = fc.asyncProperty(
  fc.integer({ min: 9, max: 150 }),
  fc.nat(),
  fc.constantFrom(...ENVELOPES),
  damage([...'- \n"\\:,=!']),
  fc.constantFrom({}, { label: "OTHER" }, { alphabet: "any" }, { lastChunkHandling: "strict" }),
  async (length, seed, [before, after], damaged, options) => {
    const payload = naiveEncode(randomBytes(length, seed));
    const text = damaged(before + payload + after);
    for (const create of Object.values(READERS)) {
      const { message = "" } = await streamOutcome(through([text], create(options, "/a")));
      assert.isBelow(message.length, 400);
      for (let start = 0; start + 8 <= payload.length; start++) {
        assert.notInclude(message, payload.slice(start, start + 8));
      }
    }
  },
);
