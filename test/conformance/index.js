import { ENGINES } from "../support/engines.js";
import { CASES } from "./registry.js";
import "./encoding.js";
import "./decoding.js";
import "./saved-text.js";
import "./functions.js";
import "./options.js";
import "./stream-conduct.js";
import "./full-reads.js";
import "./stream-of.js";
import "./used-sources.js";
import "./large-input.js";
import "./boundaries.js";
import "./json-body.js";
import "./json-uploads.js";
import "./json-field-stream.js";
import "./json-parse.js";
import "./json-handlers.js";
import "./json-sequence.js";
import "./json-endings.js";
import "./json-fields.js";
import "./json-parse-sequence.js";
import "./reported-cases.js";
import "./messages.js";
import "./data-url.js";
import "./pem.js";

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
