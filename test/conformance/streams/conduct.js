import { Base64DecoderStream, Base64EncoderStream, LineWrapStream, MIME } from "base64-web-streams";
import { assert } from "chai";
import { assertSame, rejectionOf } from "../../support/checks.js";
import { fromUtf8, join, randomBytes, split, utf8 } from "../../support/data.js";
import { naiveEncode, naiveWrap } from "../../support/naive-codec.js";
import {
  chunksOf,
  forEachChunk,
  repeat,
  settle,
  streamOfChunks,
  through,
} from "../../support/streams.js";
import { test, testEachEngine } from "../registry.js";

const BYTES = randomBytes(1200);
const TEXT = naiveEncode(BYTES);

/** Each stream, with an input for it and the right output. */
const streams = (engine) => [
  { create: () => new Base64EncoderStream({ engine }), input: BYTES, output: utf8(TEXT) },
  { create: () => new Base64DecoderStream({ engine }), input: utf8(TEXT), output: BYTES },
  { create: () => new LineWrapStream(), input: utf8(TEXT), output: utf8(naiveWrap(TEXT, MIME)) },
];

test("the streams are TransformStreams, and a Response takes their output", async () => {
  for (const { create, input, output } of streams()) {
    assert.instanceOf(create(), TransformStream);
    const response = new Response(new Response(input).body.pipeThrough(create()));
    assertSame(new Uint8Array(await response.arrayBuffer()), output);
  }
});

testEachEngine(
  "any buffer or view is read in its own range, and left as it was",
  async (engine) => {
    for (const { create, input, output } of streams(engine)) {
      const { length } = input;
      const buffers = [
        new ArrayBuffer(length + 16),
        new SharedArrayBuffer(length + 16),
        new ArrayBuffer(length + 16, { maxByteLength: length * 2 }),
      ];
      for (const buffer of buffers) {
        const before = new Uint8Array(buffer).fill(0x21);
        before.set(input, 8);
        const copy = before.slice();
        const chunks = [
          new Uint8Array(buffer, 8, length),
          new DataView(buffer, 8, length),
          new Float64Array(buffer, 8, length / 8),
          buffer.slice(8, 8 + length),
        ];
        for (const chunk of chunks) assertSame(await through([chunk], create()), output);
        assertSame(before, copy);
      }
    }
  },
);

testEachEngine("a caller may reuse its chunk once the write is done", async (engine) => {
  for (const { create, input, output } of streams(engine)) {
    const stream = create();
    const reading = chunksOf(stream.readable);
    const writer = stream.writable.getWriter();
    for (const chunk of split(input, 1, 301)) {
      await writer.write(chunk);
      chunk.fill(0);
    }
    await writer.close();
    assertSame(join(await reading), output);
  }
});

test("any other chunk is a TypeError, and is never stringified", async () => {
  for (const { create } of streams()) {
    for (const chunk of [
      null,
      undefined,
      true,
      1234,
      [65],
      { byteLength: 4 },
      new Blob(["QUJD"]),
    ]) {
      assert.instanceOf(await rejectionOf(through([chunk], create())), TypeError);
    }
  }
});

test("empty and detached chunks change nothing", async () => {
  const buffer = new ArrayBuffer(8);
  const empties = ["", new Uint8Array(0), buffer, new Uint8Array(buffer), new DataView(buffer)];
  structuredClone(buffer, { transfer: [buffer] });
  for (const { create, input, output } of streams()) {
    const chunks = [...empties, input.slice(0, 5), ...empties, input.slice(5), ...empties];
    assertSame(await through(chunks, create()), output);
    assert.isEmpty(await chunksOf(streamOfChunks(empties).pipeThrough(create())));
  }
});

testEachEngine(
  "emitted chunks are plain, never empty, and the reader's to transfer",
  async (engine) => {
    for (const { create, input, output } of streams(engine)) {
      for (const sizes of [[1], [7, 500], [5000]]) {
        const kept = [];
        await forEachChunk(
          streamOfChunks(split(input, ...sizes)).pipeThrough(create()),
          (chunk) => {
            assert.strictEqual(Object.getPrototypeOf(chunk), Uint8Array.prototype);
            assert.isAbove(chunk.length, 0);
            assert.equal(chunk.buffer.byteLength, chunk.length);
            kept.push(structuredClone(chunk, { transfer: [chunk.buffer] }));
          },
        );
        assertSame(join(kept), output);
      }
    }
  },
);

test("every whole group is emitted at once", async () => {
  const firstOutput = async (stream, chunk) => {
    stream.writable.getWriter().write(chunk);
    return (await stream.readable.getReader().read()).value;
  };
  assert.equal(await firstOutput(new Base64EncoderStream({ output: "string" }), "foob"), "Zm9v");
  assert.equal(fromUtf8(await firstOutput(new Base64DecoderStream(), "Zm9vYg")), "foo");
  assert.equal(await firstOutput(new LineWrapStream(), "Zm"), "Zm");
});

test("a slow reader holds the source back, and its cancel reaches it with the reason", async () => {
  for (const { create, input } of streams()) {
    const source = streamOfChunks(repeat(input, 1000));
    const reader = source.pipeThrough(create()).getReader();
    for (let reads = 1; reads <= 3; reads++) {
      await reader.read();
      await settle();
      assert.isAtMost(source.record.pulls, reads + 3);
    }
    const reason = new Error("enough");
    await reader.cancel(reason);
    assert.strictEqual(await source.record.cancelled, reason);
  }
});

test("an abort, or a failing source, reaches the reader with the reason", async () => {
  for (const { create, input } of streams()) {
    const reason = new Error("gone");
    const aborted = create();
    await aborted.writable.abort(reason);
    assert.strictEqual(await rejectionOf(chunksOf(aborted.readable)), reason);

    const failing = (function* () {
      yield input;
      throw reason;
    })();
    assert.strictEqual(await rejectionOf(through(failing, create())), reason);
  }
});

test("a decoding error reaches both ends, after a prefix of the right output", async () => {
  const source = streamOfChunks([...split(`${TEXT.slice(0, 1001)}!`, 300), ...repeat(TEXT, 10)]);
  const chunks = [];
  const decoded = source.pipeThrough(new Base64DecoderStream());
  const error = await rejectionOf(forEachChunk(decoded, (chunk) => chunks.push(chunk)));
  assert.include(error, { code: "INVALID_CHARACTER", offset: 1001 });
  assert.strictEqual(await source.record.cancelled, error);
  const output = join(chunks);
  assert.isAbove(output.length, 0);
  assertSame(output, BYTES.subarray(0, output.length));
});

testEachEngine("streams that run at once on one engine stay correct", async (engine) => {
  const roundTrip = async (_, seed) => {
    const bytes = randomBytes(900 + seed, seed);
    const options = { ...MIME, alphabet: seed % 2 ? "base64" : "base64url", engine };
    const stages = [new Base64EncoderStream(options), new Base64DecoderStream(options)];
    assertSame(await through(split(bytes, 200 + seed), ...stages), bytes);
  };
  await Promise.all(Array.from({ length: 50 }, roundTrip));
});
