import { assertOutcome } from "../support/checks.js";
import { decodeChunks } from "../support/codec-properties.js";
import { everySplit, utf8 } from "../support/data.js";
import { ENGINES } from "../support/engines.js";

/** Throws at the first row that fails, and returns how many it checked. */
export default async function check({ base64Rows }) {
  for (const [text, bytes] of base64Rows) {
    for (const engine of Object.values(ENGINES)) {
      for (const chunks of [...everySplit(text), ...everySplit(utf8(text))]) {
        const outcome = decodeChunks(chunks, { engine });
        if (bytes) assertOutcome(outcome, { bytes }, text);
        else if (!outcome.code) throw new Error(`${JSON.stringify(text)} was accepted`);
      }
    }
  }
  return { base64: base64Rows.length };
}
