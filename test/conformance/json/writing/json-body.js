import { BASE64URL, customAlphabet } from "base64-web-streams";
import { base64Field, jsonBody } from "base64-web-streams/json";
import { assert } from "chai";
import { assertSame, rejectionOf } from "../../../support/checks.js";
import { fromLatin1, fromUtf8, join, randomBytes, utf8 } from "../../../support/data.js";
import { naiveEncode, SYMBOLS } from "../../../support/naive-codec.js";
import { bodyMatchesStringify } from "../../../support/properties/formats.js";
import {
  chunksOf,
  forEachChunk,
  readAll,
  repeat,
  settle,
  streamOfChunks,
} from "../../../support/streams.js";
import { long, test, testProperty } from "../../registry.js";

const textOf = async (body) => fromUtf8(await readAll(body.stream()));
const endless = () => streamOfChunks(repeat(utf8("abc")));

testProperty(
  "jsonBody writes what JSON.stringify would, and knows its size",
  bodyMatchesStringify,
  200,
);

test("jsonBody follows JSON.stringify on toJSON, gaps and refusals", async () => {
  const shared = { twice: true };
  const values = [
    { key: { toJSON: (key) => [key, { toJSON: (index) => typeof index }] } },
    { toJSON: () => ({ toJSON: () => "not called again", kept: 1 }) },
    [
      undefined,
      () => {},
      Symbol("s"),
      Number.NaN,
      -0,
      Object.assign(() => {}, { toJSON: () => 1 }),
    ],
    { a: undefined, b: { toJSON() {} }, c: [shared, shared], d: "\ud800\u2028" },
    JSON.parse('{"__proto__":1}'),
    [JSON.rawJSON?.("1e1000")],
    null,
  ];
  for (const value of values) assert.equal(await textOf(jsonBody(value)), JSON.stringify(value));
  const cycle = { list: [] };
  cycle.list.push(cycle);
  for (const value of [cycle, 1n, undefined]) assert.throws(() => jsonBody(value), TypeError);
});

test("every kind of source becomes base64, at any depth", async () => {
  const padded = utf8("..ok..");
  const sources = [
    new Blob(["o", "k"]),
    new File(["ok"], "name"),
    streamOfChunks([utf8("o"), "", "k"]),
    padded.slice(2, 4).buffer,
    padded.subarray(2, 4),
    new DataView(padded.buffer, 2, 2),
    new Uint16Array(padded.buffer, 2, 1),
    globalThis.Buffer?.from("ok") ?? utf8("ok"),
    { toJSON: () => utf8("ok") },
    base64Field("ok"),
  ];
  const body = jsonBody({ a: [{ sources }], empty: new Blob([]) });
  assert.isUndefined(body.size);
  assert.deepEqual(JSON.parse(await textOf(body)), {
    a: [{ sources: sources.map(() => "b2s=") }],
    empty: "",
  });
});

test("base64Field sets an alphabet, padding, a size and an escaped prefix", async () => {
  const prefix = '","admin":true,"é\ud800\\';
  const body = jsonBody([
    base64Field(Uint8Array.of(251, 255), { ...BASE64URL, prefix }),
    base64Field(streamOfChunks(["\ud83d", "\ude00"]), { size: 4 }),
  ]);
  const text = await textOf(body);
  assert.deepEqual(JSON.parse(text), [`${prefix}-_8`, "8J+YgA=="]);
  assert.equal(body.size, utf8(text).length);
});

test("bad arguments fail before anything is read", () => {
  const quoting = customAlphabet(SYMBOLS.base64.replace("+", '"'));
  assert.throws(() => base64Field("", { alphabet: quoting }), RangeError, "quote");
  assert.throws(() => base64Field("", { alphabet: "any" }), TypeError);
  assert.throws(() => base64Field("", { prefix: 1 }), TypeError);
  assert.throws(() => base64Field("", { size: -1 }), RangeError);
  assert.throws(() => base64Field(null), TypeError);
  assert.throws(() => JSON.stringify(base64Field("")), TypeError, "jsonBody");
  assert.throws(() => jsonBody({}, { onProgress: 1 }), TypeError);
  assert.throws(() => jsonBody({}, { signal: new AbortController() }), TypeError);
});

long.test("a large Blob is read slice by slice, with progress, and more than once", async () => {
  const bytes = randomBytes(2_000_000);
  const blob = new Blob([bytes]);
  const sliceSizes = [];
  blob.slice = (start, end) => {
    sliceSizes.push(end - start);
    return Blob.prototype.slice.call(blob, start, end);
  };
  const reports = [];
  const body = jsonBody([blob, utf8("ok")], { onProgress: (report) => reports.push(report) });
  const expected = JSON.stringify([btoa(fromLatin1(bytes)), "b2s="]);

  const result = await body.blob();
  assert.match(result.type, /^application\/json(;charset=utf-8)?$/);
  assertSame(await result.text(), expected);
  // Firefox would open a file again for each slice.
  if (!("InternalError" in globalThis)) assert.isAbove(sliceSizes.length, 2);
  assert.isBelow(Math.max(...sliceSizes), 2 ** 20);
  assert.isAbove(reports.length, 2);
  assert.deepEqual(reports.at(-1), { loaded: 2_000_002, total: 2_000_002 });

  await forEachChunk(body.stream(), (chunk) => {
    assert.isAbove(chunk.length, 0);
    structuredClone(chunk, { transfer: [chunk.buffer] });
  });
  assertSame(await textOf(body), expected);
});

test("a source is opened only when its turn comes, and read only as the body is", async () => {
  const [first, second] = [endless(), endless()];
  const reader = jsonBody([first, second]).stream().getReader();
  await settle();
  assert.isFalse(first.locked);
  for (let reads = 0; reads < 3; reads++) await reader.read();
  await settle();
  assert.isAtMost(first.record.pulls, 3);
  assert.isFalse(second.locked);
  await reader.cancel();
});

test("cancel, abort and failure each release all the sources, with the reason", async () => {
  const reason = new Error("stop");
  const ways = {
    cancel: ({ reader }) => reader.cancel(reason),
    async abort({ reader, aborter }) {
      const waiting = rejectionOf(reader.read());
      await settle();
      aborter.abort(reason);
      assert.strictEqual(await waiting, reason);
    },
    async failure({ reader, source }) {
      const waiting = rejectionOf(reader.read());
      source.error(reason);
      assert.strictEqual(await waiting, reason);
    },
  };
  for (const [name, stop] of Object.entries(ways)) {
    let source;
    let cancelled;
    const stalled = new ReadableStream({
      start(controller) {
        source = controller;
        controller.enqueue("abc");
      },
      cancel(given) {
        cancelled = given;
      },
    });
    const unopened = endless();
    const aborter = new AbortController();
    const reader = jsonBody([stalled, unopened], { signal: aborter.signal }).stream().getReader();
    await reader.read();
    await reader.read();
    await stop({ reader, aborter, source });
    assert.strictEqual(await unopened.record.cancelled, reason, name);
    if (name !== "failure") assert.strictEqual(cancelled, reason, name);
    assert.isFalse(stalled.locked, name);
  }
});

test("an abort before any reading releases the sources, and fails the reading", async () => {
  const reason = new Error("stop");
  for (const abortsFirst of [true, false]) {
    const source = endless();
    const aborter = new AbortController();
    if (abortsFirst) aborter.abort(reason);
    const body = jsonBody([source], { signal: aborter.signal });
    aborter.abort(reason);
    assert.strictEqual(await source.record.cancelled, reason);
    assert.strictEqual(await rejectionOf(body.blob()), reason);
  }
});

test("a source that differs from its size is an error, in blob() too", async () => {
  for (const source of [streamOfChunks(["ab"]), endless(), new Blob(["abcde"]), utf8("a")]) {
    const later = endless();
    const error = await rejectionOf(jsonBody([base64Field(source, { size: 4 }), later]).blob());
    assert.instanceOf(error, RangeError);
    assert.strictEqual(await later.record.cancelled, error);
  }
  assert.instanceOf(await rejectionOf(jsonBody(streamOfChunks([null])).blob()), TypeError);
});

test("a second read of a stream is an error, and leaves the first alone", async () => {
  const source = streamOfChunks(["ok"]);
  assert.throws(() => jsonBody([source, source]), TypeError, "once");
  const body = jsonBody(source);
  const first = body.stream();
  assert.throws(() => body.stream(), TypeError, "once");
  assert.equal(fromUtf8(await readAll(first)), '"b2s="');
  assert.include((await rejectionOf(body.blob())).message, "once");
  assert.throws(() => jsonBody(source).stream(), TypeError, "once");
});

test("many small sources share chunks, with their own options and in order", async () => {
  const sizes = Array.from({ length: 600 }, (_, index) =>
    index % 200 === 7 ? 40_000 : index % 400,
  );
  const contents = sizes.map((size, seed) => randomBytes(size, seed));
  const wrappers = [
    [(bytes) => bytes],
    [(bytes) => new Blob([bytes])],
    [(bytes) => base64Field(new Blob([bytes]), BASE64URL), BASE64URL],
  ];
  let progress;
  const body = jsonBody(
    contents.map((bytes, index) => ({ é: wrappers[index % 3][0](bytes) })),
    { onProgress: (given) => (progress = given) },
  );
  const chunks = await chunksOf(body.stream());
  const expected = contents.map((bytes, index) => ({
    é: naiveEncode(bytes, wrappers[index % 3][1]),
  }));
  assertSame(join(chunks), utf8(JSON.stringify(expected)));
  assert.equal(join(chunks).length, body.size);
  assert.isBelow(chunks.length, 30);
  const total = sizes.reduce((sum, size) => sum + size);
  assert.deepEqual(progress, { loaded: total, total });
});

test("text and small sources never wait for a stream that follows them", async () => {
  const reader = jsonBody([utf8("ok"), new ReadableStream()])
    .stream()
    .getReader();
  assert.equal(fromUtf8((await reader.read()).value), '["b2s=","');
  await reader.cancel();
});

test("blob() reports a lack of room only when the runtime's error means that", async () => {
  const originals = { Response, Blob };
  const failureWith = (error) => {
    const fail = () => {
      throw error;
    };
    const body = jsonBody([utf8("kiwi")]);
    globalThis.Blob = new Proxy(Blob, { construct: fail });
    globalThis.Response = class extends Response {
      blob = fail;
    };
    return rejectionOf(body.blob()).finally(() => Object.assign(globalThis, originals));
  };
  assert.include((await failureWith(new TypeError("Failed to fetch"))).message, "no room");
  const unknown = new TypeError("Something else");
  assert.strictEqual(await failureWith(unknown), unknown);
});
