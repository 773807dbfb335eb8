import { DataUrlDecoderStream } from "base64-web-streams/data-url";
import { assertOutcome, streamOutcome } from "../../support/checks.js";
import { everySplit, utf8 } from "../../support/data.js";
import { ENGINES } from "../../support/engines.js";
import { decodeChunks } from "../../support/properties/codec.js";
import { through } from "../../support/streams.js";

/** Throws at the first row that fails, and returns how many it checked. */
export default async function check({ base64Rows, urlRows }) {
  for (const [text, bytes] of base64Rows) {
    for (const engine of Object.values(ENGINES)) {
      for (const chunks of [...everySplit(text), ...everySplit(utf8(text))]) {
        const outcome = decodeChunks(chunks, { engine });
        if (bytes) assertOutcome(outcome, { bytes }, text);
        else if (!outcome.code) throw new Error(`${JSON.stringify(text)} was accepted`);
      }
    }
  }
  let decodedUrls = 0;
  for (const [url, , bytes] of urlRows) {
    // The Fetch standard's own test for base64. Every other URL must be refused.
    const isBase64 = /^[^,]*; *base64 *,/i.test(url);
    if (isBase64) decodedUrls++;
    for (const chunks of everySplit(utf8(url))) {
      const outcome = await streamOutcome(through(chunks, new DataUrlDecoderStream()));
      assertOutcome(outcome, isBase64 ? { bytes } : { ...outcome, code: "INVALID_ENVELOPE" }, url);
    }
  }
  return { base64: base64Rows.length, decodedUrls };
}
