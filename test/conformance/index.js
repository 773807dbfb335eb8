import { ENGINES } from "../support/engines.js";
import { CASES } from "./registry.js";
import "./codec/encoding.js";
import "./codec/decoding.js";
import "./codec/saved-text.js";
import "./functions/functions.js";
import "./codec/options.js";
import "./streams/conduct.js";
import "./streams/full-reads.js";
import "./sources/stream-of.js";
import "./sources/used-sources.js";
import "./codec/large-input.js";
import "./codec/boundaries.js";
import "./json/writing/json-body.js";
import "./json/sending/uploads.js";
import "./json/reading/field-decoder-stream.js";
import "./json/reading/parse-json.js";
import "./json/reading/handlers.js";
import "./json/events/sequences.js";
import "./json/events/endings.js";
import "./json/matching/fields.js";
import "./json/reading/parse-json-sequence.js";
import "./reported-cases.js";
import "./codec/messages.js";
import "./data-url/data-url.js";
import "./pem/pem.js";

export { CASES, ENGINES };

const TIME_LIMIT = 120_000;

/** Runs the cases, and gives each one's failure or `null`. */
export default async function run({ only = "" }) {
  const failures = {};
  for (const [name, body] of CASES) {
    if (!name.includes(only)) continue;
    let timer;
    const timeLimit = new Promise((_, reject) => {
      timer = setTimeout(() => reject(new Error("The case hung")), TIME_LIMIT);
    });
    failures[name] = await Promise.race([(async () => body())(), timeLimit]).then(
      () => null,
      (error) => `${error}\n${error?.stack}`,
    );
    clearTimeout(timer);
  }
  return { engines: Object.keys(ENGINES), failures };
}
