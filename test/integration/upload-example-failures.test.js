// The routes and stores of examples/upload, when a step fails.
import { afterEach, beforeEach, describe, expect, onTestFinished, test, vi } from "vitest";
import { bucketStore } from "../../examples/upload/server/bucket-store.js";
import { partsOf as partsInUpload } from "../../examples/upload/server/parts.js";
import { answer } from "../../examples/upload/server/routes.js";
import { partsOf as partsInWorker } from "../../examples/worker/parts.js";
import { assertSame } from "../support/checks.js";
import { join, randomBytes, split } from "../support/data.js";
import { readAll, settle } from "../support/streams.js";

const GOOD = '{"name":"a","content":"a2l3aQ=="}';
const FILE = `/files/${"0".repeat(36)}`;
const fail = () => Promise.reject(new Error("a secret path"));

let logged;
beforeEach(() => {
  logged = vi.spyOn(console, "error").mockImplementation(() => {});
});
afterEach(() => logged.mockRestore());

async function replyTo(store, method, path, body = null) {
  const headers = new Headers({ "Content-Type": "application/json" });
  const response = await answer({ method, path, headers, body }, store, 4);
  return [response.status, await response.text()];
}

const FAILURE = [500, '{"error":"The server failed. Try again"}'];

function storeWith(changes) {
  const draft = { write: readAll, finish() {}, discard: vi.fn(async () => {}), ...changes };
  return { draft, begin: () => draft, confirm() {}, ...changes };
}

test.for([
  ["write", "POST", "/files", 1],
  ["finish", "POST", "/files", 1],
  ["confirm", "POST", "/files", 1],
  ["confirm", "PUT", FILE, 0],
  ["list", "GET", "/files", 0],
  ["open", "GET", FILE, 0],
  ["delete", "DELETE", FILE, 0],
])(
  "a failure in %s is logged, and the client gets only a 500",
  async ([step, method, path, discards]) => {
    const store = storeWith({ [step]: fail });
    expect(await replyTo(store, method, path, GOOD)).toEqual(FAILURE);
    expect(store.draft.discard).toHaveBeenCalledTimes(discards);
    expect(String(logged.mock.calls)).toContain("a secret path");
  },
);

test("a failure in discard is logged, and does not replace the first error", async () => {
  const discard = () => Promise.reject(new Error("no discard"));
  const statusOf = async (body, changes) =>
    (await replyTo(storeWith({ discard, ...changes }), "POST", "/files", body))[0];
  expect(await statusOf('{"content":"QU!"}')).toBe(400);
  expect(await statusOf('{"content":"QUJDQUJD"}')).toBe(413);
  expect(await statusOf(GOOD, { finish: fail })).toBe(500);
  expect(String(logged.mock.calls)).toMatch(/(no discard.*){3}a secret path/);
});

test("a write that is under way ends before its upload is discarded", async () => {
  const steps = [];
  const write = (bytes) => readAll(bytes).catch(() => settle().then(() => steps.push("write")));
  const discard = async () => steps.push("discard");
  await replyTo(storeWith({ write, discard }), "POST", "/files", '{"content":"QU!"}');
  expect(steps).toEqual(["write", "discard"]);
});

describe("the bucket store", () => {
  /** R2 in memory. It lists two objects at a time, and `refuses(key)` fails a `put`. */
  function bucketWith(refuses = () => false) {
    vi.stubGlobal("FixedLengthStream", function FixedLengthStream() {
      return new TransformStream();
    });
    onTestFinished(() => vi.unstubAllGlobals());
    const objects = new Map();
    const uploads = new Set();
    const put = (key, options) => objects.set(key, { key, uploaded: new Date(), ...options });
    const resumeMultipartUpload = (key) => ({
      uploadId: "1",
      uploadPart: (_, part) => readAll(part),
      complete: async () => uploads.delete(key) && put(key),
      abort: async () => uploads.delete(key) || fail(),
    });
    return {
      leftovers: () => [...objects.keys(), ...uploads],
      resumeMultipartUpload,
      createMultipartUpload: (key) => uploads.add(key) && resumeMultipartUpload(key),
      put: async (key, _, options) => (refuses(key) ? fail() : put(key, options)),
      head: (key) => objects.get(key) ?? null,
      delete: async (keys) => [keys].flat().map((key) => objects.delete(key)),
      list({ prefix, cursor = "" }) {
        const keys = [...objects.keys()]
          .filter((key) => key.startsWith(prefix) && key > cursor)
          .sort();
        const page = keys.slice(0, 2).map((key) => objects.get(key));
        return { objects: page, truncated: keys.length > 2, cursor: page.at(-1)?.key };
      },
    };
  }

  test("lists every page", async () => {
    const store = bucketStore(bucketWith());
    for (let count = 0; count < 5; count++) await replyTo(store, "POST", "/files", GOOD);
    expect(await store.list()).toHaveLength(5);
  });

  test.for(["drafts/", "records/"])(
    "leaves nothing if it cannot write under %s",
    async (prefix) => {
      const bucket = bucketWith((key) => key.startsWith(prefix));
      expect(await replyTo(bucketStore(bucket), "POST", "/files", GOOD)).toEqual(FAILURE);
      expect(bucket.leftovers()).toEqual([]);
    },
  );

  test("leaves nothing if it cannot begin an upload", async () => {
    const bucket = { ...bucketWith(), createMultipartUpload: fail };
    expect(await replyTo(bucketStore(bucket), "POST", "/files", GOOD)).toEqual(FAILURE);
    expect(bucket.leftovers()).toEqual([]);
  });

  test("sweeps up old uploads that stopped at any step, and spares the rest", async () => {
    const start = Date.now();
    let refused;
    const bucket = bucketWith((key) => key === refused);
    const store = bucketStore(bucket);
    for (const id of ["written", "completed", "finished", "confirmed"]) {
      const draft = store.begin(id);
      await draft.write([Uint8Array.of(1)]);
      refused = "drafts/completed";
      if (id !== "written") await draft.finish({ id }).catch(() => {});
      refused = undefined;
    }
    await store.confirm("confirmed");
    await bucket.put("drafts/confirmed", "", { customMetadata: { id: "confirmed" } });
    const before = bucket.leftovers();
    await store.sweep(start);
    expect(bucket.leftovers()).toEqual(before);
    await store.sweep(Date.now() + 1);
    expect(bucket.leftovers()).toEqual(["contents/confirmed", "records/confirmed"]);
  });

  test("confirms no draft that is old enough for a sweep to take it meanwhile", async () => {
    const bucket = bucketWith();
    const store = bucketStore(bucket);
    const { id } = JSON.parse((await replyTo(store, "POST", "/drafts", GOOD))[1]);
    bucket.head(`drafts/${id}`).uploaded = new Date(Date.now() - 23 * 60 * 60 * 1000);
    expect((await replyTo(store, "PUT", `/files/${id}`))[0]).toBe(404);
  });
});

test.for([partsInUpload, partsInWorker])(
  "parts are whole, and a small one takes little memory (%#)",
  async (partsOf) => {
    const PART = 5 * 2 ** 20;
    for (const size of [0, 81_920, 81_921, PART, 2 * PART + 1]) {
      const bytes = randomBytes(size);
      const parts = [];
      for await (const part of partsOf(split(bytes, 50_000, 1_000_000))) {
        expect(part.buffer.byteLength).toBeLessThanOrEqual(Math.max(100_000, 8 * size));
        parts.push(part.slice());
      }
      assertSame(join(parts), bytes);
      for (const part of parts.slice(0, -1)) expect(part.length).toBe(PART);
    }
  },
);
