// Reads real bodies with `bulk`. The server ends or cuts each at the length in its path.
import { streamOf } from "base64-web-streams";
import { assert } from "chai";
import { answerChecks } from "../../support/answer-checks.js";
import { LENGTHS_AROUND_BUFFERS } from "../../support/byte-streams.js";
import { assertSame, rejectionOf } from "../../support/checks.js";
import { randomBytes } from "../../support/data.js";
import { readAll, settle } from "../../support/streams.js";

const download = async (url, options) =>
  streamOf((await fetch(url)).body, { ...options, bulk: true });

const PATHS = LENGTHS_AROUND_BUFFERS.flatMap((length) =>
  ["sized", "chunked"].map((framing) => [`${framing}/${length}`, length]),
);

export const CHECKS = {
  async "a body comes whole, with or without Content-Length"(url) {
    for (const [path, length] of PATHS) {
      assertSame(await readAll(await download(`${url}/whole/${path}`)), randomBytes(length), path);
    }
  },

  async "a body that is cut is an error, with or without Content-Length"(url) {
    for (const [path] of PATHS) await rejectionOf(download(`${url}/cut/${path}`).then(readAll));
  },

  async "a body that stalls just over maxBytes is an error"(url) {
    for (const [path, length] of PATHS.filter(([, length]) => length > 0)) {
      const body = await download(`${url}/stalled/${path}`, { maxBytes: length - 1 });
      assert.equal((await rejectionOf(readAll(body))).code, "LIMIT_EXCEEDED", path);
    }
  },

  async "an abort ends the wait for a body that stalls"(url) {
    const aborter = new AbortController();
    const body = await download(`${url}/stalled/sized/100`, { signal: aborter.signal });
    const failure = rejectionOf(readAll(body));
    await settle();
    aborter.abort("the reason");
    assert.equal(await failure, "the reason");
  },
};

export default ({ host, url }) => answerChecks(host, (name) => CHECKS[name](url));
