import { Base64EncoderStream, streamOf } from "base64-web-streams";
import { jsonBody, parseJson } from "base64-web-streams/json";
import { assert } from "chai";
import { byteStream, byteStreamOf } from "../../support/byte-streams.js";
import { assertSame, rejectionOf } from "../../support/checks.js";
import { fromUtf8, join, randomBytes, split, utf8 } from "../../support/data.js";
import {
  chunksOf,
  forEachChunk,
  readAll,
  repeat,
  settle,
  streamOfChunks,
} from "../../support/streams.js";
import { test } from "../registry.js";

const MEBIBYTE = 2 ** 20;

async function* generate(chunks) {
  yield* chunks;
}

function sourcesOf(bytes) {
  const chunks = [new Uint8Array(0), ...split(bytes, 5, 2 * MEBIBYTE)];
  return {
    view: bytes,
    buffer: bytes.slice().buffer,
    blob: new Blob([bytes]),
    body: new Response(bytes).body,
    stream: streamOfChunks(chunks),
    "byte stream": byteStreamOf(chunks),
    generator: generate(chunks),
  };
}

test("streamOf gives any source whole, in chunks of 1 byte to 1 MiB, with progress", async () => {
  for (const bytes of [randomBytes(0), randomBytes(1), randomBytes(2_500_000)]) {
    for (const [name, source] of Object.entries(sourcesOf(bytes))) {
      let progress;
      const chunks = await chunksOf(
        streamOf(source, { onProgress: (given) => (progress = given) }),
      );
      assertSame(join(chunks), bytes, name);
      for (const chunk of chunks) {
        assert.instanceOf(chunk, Uint8Array);
        assert.isTrue(chunk.length > 0 && chunk.length <= MEBIBYTE, name);
      }
      const total = /view|buffer|blob/.test(name) ? bytes.length : undefined;
      assert.deepEqual(progress, bytes.length ? { loaded: bytes.length, total } : undefined, name);
    }
  }
  assert.isEmpty(await chunksOf(streamOf(null)));
});

test("streamOf unlocks a stream that has ended", async () => {
  for (const length of [0, 1, 2_500_000]) {
    for (const [name, source] of Object.entries(sourcesOf(randomBytes(length)))) {
      await chunksOf(streamOf(source));
      assert.isNotTrue(source.locked, name);
    }
  }
});

test("jsonBody and parseJson take every source that streamOf takes", async () => {
  for (const [name, source] of Object.entries(sourcesOf(utf8("a kiwi")))) {
    assert.equal(fromUtf8(await readAll(jsonBody([source]).stream())), '["YSBraXdp"]', name);
  }
  for (const source of [...Object.values(sourcesOf(utf8('["b2s="]'))), '["b2s="]']) {
    assert.deepEqual(await parseJson(source, { "/0": readAll }), [utf8("ok")]);
  }
  assert.include(await rejectionOf(parseJson(null, {})), { code: "INVALID_JSON", offset: 0 });
});

test("streamOf leaves strings as strings, and counts them as UTF-8", async () => {
  const text = `a${"😀".repeat(MEBIBYTE / 2)}`;
  let progress;
  const chunks = await chunksOf(streamOf(text, { onProgress: (given) => (progress = given) }));
  assert.isAbove(chunks.length, 1);
  assertSame(chunks.join(""), text);
  assert.deepEqual(progress, { loaded: 2 * MEBIBYTE + 1, total: 2 * MEBIBYTE + 1 });
});

test("streamOf reads only when it is read, and a live stream stays live", async () => {
  const source = streamOfChunks(repeat("abc"));
  const reader = streamOf(source).getReader();
  await settle();
  assert.equal(source.record.pulls, 0);
  await reader.read();
  await settle();
  assert.equal(source.record.pulls, 1);
  await reader.cancel();

  const live = streamOf(byteStream({ start: (controller) => controller.enqueue(utf8("abc")) }));
  const liveReader = live.getReader();
  const { value } = await liveReader.read();
  assert.deepEqual([fromUtf8(value), value.buffer.byteLength], ["abc", 3]);
  await liveReader.cancel();
});

test("cancel and abort end streamOf's source, even a stalled one", async () => {
  const reason = new Error("stop");
  const stalled = {
    stream: (onEnd) => new ReadableStream({ cancel: onEnd }),
    "byte stream": (onEnd) => byteStream({ cancel: onEnd }),
    iterable: (onEnd) => ({
      [Symbol.asyncIterator]: () => ({
        next: () => new Promise(() => {}),
        return: () => onEnd(reason),
      }),
    }),
  };
  for (const [name, create] of Object.entries(stalled)) {
    for (const way of ["cancel", "abort", "abort first"]) {
      let ended;
      const aborter = new AbortController();
      if (way === "abort first") aborter.abort(reason);
      const source = create((given) => {
        ended = given;
      });
      const reader = streamOf(source, { signal: aborter.signal }).getReader();
      const outcome = reader.read().then(
        ({ done }) => done,
        (error) => error,
      );
      await settle();
      if (way === "cancel") await reader.cancel(reason);
      else aborter.abort(reason);
      assert.strictEqual(await outcome, way === "cancel" || reason, `${name}, ${way}`);
      await settle(0);
      assert.strictEqual(ended, reason, `${name}, ${way}`);
    }
  }
});

test("a source that fails, or gives what is not a chunk, fails streamOf", async () => {
  const reason = new Error("reset");
  const failing = function* () {
    yield "abc";
    throw reason;
  };
  const broken = byteStream({ pull: (controller) => controller.error(reason) });
  for (const source of [streamOfChunks(failing()), generate(failing()), broken]) {
    const encoded = streamOf(source).pipeThrough(new Base64EncoderStream());
    assert.strictEqual(await rejectionOf(readAll(encoded)), reason);
  }
  for (const chunk of [undefined, 1, {}]) {
    assert.instanceOf(await rejectionOf(readAll(streamOf(generate([chunk])))), TypeError);
  }
});

test("what is one step from a source is refused with that step, which works", async () => {
  const form = new FormData();
  form.set("file", new Blob(["ok"]));
  const request = new Request("http://127.0.0.1/", { method: "POST", body: "ok" });
  const rows = [
    [Promise.resolve(utf8("ok")), "await", (promise) => promise],
    [new Response("ok"), ".body", ({ body }) => body],
    // Firefox's requests have no `body`.
    [request, ".body", ({ body }) => body ?? request.blob()],
    [form, "form.get", () => form.get("file")],
    [repeat("ok", 1), "async", generate],
  ];
  for (const [value, words, follow] of rows) {
    assert.throws(() => streamOf(value), TypeError, words);
    assert.throws(() => jsonBody({ a: [{ content: value }] }), TypeError, words);
    assert.throws(() => jsonBody({ content: { toJSON: () => value } }), TypeError, '"content"');
    assert.include((await rejectionOf(parseJson(value, {}))).message, words);
    assert.equal(fromUtf8(await readAll(jsonBody(await follow(value)).stream())), '"b2s="');
  }
  for (const value of [undefined, 1, [1], {}]) assert.throws(() => streamOf(value), TypeError);
  assert.throws(() => streamOf("", { onProgress: 1 }), TypeError);
});

test("a jsonBody refuses to become JSON or a string, and a generator to be sent twice", async () => {
  const body = jsonBody([generate(["ok"])]);
  for (const convert of [JSON.stringify, String, (value) => new Response(value)]) {
    assert.throws(() => convert(body), TypeError, "blob()");
  }
  await body.blob();
  assert.throws(() => body.stream(), TypeError, "once");
  const query = Object.assign(generate([]), { toJSON: () => "data" });
  assert.equal(fromUtf8(await readAll(jsonBody(query).stream())), '"data"');
});

test("whatever takes a signal stops listening to it, however the reading ends", async () => {
  const failing = () => generate([1]);
  const readings = [
    (options) => readAll(streamOf("a", options)),
    (options) => streamOf("a", options).cancel(),
    (options) => rejectionOf(readAll(streamOf(failing(), options))),
    (options) => jsonBody([generate(["a"])], options).blob(),
    (options) => parseJson("1", {}, options),
    (options) => rejectionOf(parseJson("!", {}, options)),
  ];
  for (const read of readings) {
    const listeners = new Set();
    let added = 0;
    const signal = {
      addEventListener: (_, listener) => (added += listeners.add(listener).size),
      removeEventListener: (_, listener) => listeners.delete(listener),
    };
    await read({ signal });
    assert.deepEqual([added > 0, listeners.size], [true, 0], String(read));
  }
});

test("a slow reader gets all of a large Blob, and of its stream", async () => {
  const bytes = randomBytes(1_000_001);
  const blob = new Blob([bytes]);
  for (const source of [blob, blob.stream(), new Response(blob).body]) {
    const chunks = [];
    await forEachChunk(streamOf(source), (chunk) => settle(chunks.push(chunk) === 1 ? 20 : 0));
    assertSame(join(chunks), bytes);
  }
});
