// What every server with the manual's `saveFiles` must do, for a client that sends 32 MB before it reads.
import { existsSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { randomBytes } from "../../support/data.js";
import { beginPost, postPatiently } from "../../support/patient-client.js";
import { settle } from "../../support/streams.js";
import { waitUntil } from "../../support/waiting.js";

export const BYTES = Buffer.from(randomBytes(24_000_001));
const documentOf = (content) => Buffer.from(`{"files":[{"name":"a","content":"${content}"}]}`);
export const GOOD = documentOf(BYTES.toString("base64"));
export const BAD = documentOf(`QU!${"A".repeat(32_000_000)}`);
export const LARGE = documentOf("A".repeat(100_000_000));

const REFUSALS = [
  [BAD, {}, 400, "offset 35"],
  [LARGE, {}, 413, "100000000 bytes"],
  [BAD, { "Content-Type": "application/xml" }, 415, "Send JSON"],
  [BAD, { "Content-Encoding": "br" }, 415, "uncompressed"],
  [gzipSync(documentOf("")), {}, 400, "not valid JSON"],
  [Buffer.from('{"files":[{"name":"a","content":null}]}'), {}, 400, "null"],
];

/** The server runs in `cwd`. With `pauses`, the client stops for a while in the middle of a 415. */
export function reportSaving(getUrl, cwd, { pauses = false } = {}) {
  const uploads = join(cwd, "uploads");
  const namesIn = (folder) => (existsSync(folder) ? readdirSync(folder) : []);
  const drafts = () => namesIn(join(uploads, "drafts"));
  const saved = () => namesIn(uploads).filter((name) => name !== "drafts");

  test("a client that leaves halfway leaves no file", async () => {
    const socket = await beginPost(getUrl(), GOOD.length);
    socket.write(GOOD.subarray(0, 2_000_000));
    const hasFile = (draft) => namesIn(join(uploads, "drafts", draft)).length === 1;
    await waitUntil("the file has been made", () => drafts().some(hasFile));
    socket.destroy();
    await waitUntil("the file has been removed", () => drafts().length === 0);
    expect(saved()).toEqual([]);
  });

  test("the server is still there, and saves a good upload", async () => {
    const headers = { "Content-Type": "application/fhir+json" };
    const { status, text } = await postPatiently(getUrl(), GOOD, headers);
    const { id } = JSON.parse(text);
    expect([status, saved(), drafts()]).toEqual([200, [id], []]);
    const { files } = JSON.parse(readFileSync(join(uploads, id, "index.json")));
    expect(files).toMatchObject([{ name: "a" }]);
    expect(readFileSync(join(uploads, id, files[0].content)).equals(BYTES)).toBe(true);
    rmSync(join(uploads, id), { recursive: true });
  });

  test.for(["close", "keep-alive"])(
    "a bad one gets its status, with Connection: %s",
    async (Connection) => {
      for (const [body, headers, status, words] of REFUSALS) {
        const pause = () => pauses && status === 415 && settle(700);
        const reply = await postPatiently(getUrl(), body, { ...headers, Connection }, pause);
        expect(reply).toEqual({ status, text: expect.stringContaining(words) });
        expect([saved(), drafts()]).toEqual([[], []]);
      }
    },
  );
}
