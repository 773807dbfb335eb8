// A source gives all of its bytes or an error, and never passes for an empty one.
import { Base64EncoderStream, streamOf } from "base64-web-streams";
import { base64Field, jsonBody, parseJson, parseJsonSequence } from "base64-web-streams/json";
import { assert } from "chai";
import { assertSame, rejectionOf } from "../../support/checks.js";
import { fromUtf8, randomBytes, utf8 } from "../../support/data.js";
import { collect, readAll, settle, streamOfChunks } from "../../support/streams.js";
import { test } from "../registry.js";

const CHUNKS = ["1", "2"];
const textOf = async (stream) => fromUtf8(await readAll(stream));

/** Each gives the source's text. */
const READINGS = [
  async (source) => readAll(streamOf(source)),
  async (source) => atob(JSON.parse(await textOf(jsonBody(source).stream()))),
  async (source) => String(await parseJson(source, {})),
  async (source) => String(await collect(parseJsonSequence(source, {}))),
];

async function* generate() {
  yield* CHUNKS;
}

/** Its iterator is not a generator, and cannot be ended. */
function byHand() {
  const chunks = CHUNKS.values();
  const iterator = { next: async () => chunks.next() };
  return { [Symbol.asyncIterator]: () => iterator };
}

function wrapper() {
  const inner = generate();
  return {
    async *[Symbol.asyncIterator]() {
      yield* inner;
    },
  };
}

test("a source that we have read, or begun to, cannot be read again", async () => {
  const begin = async (source) => {
    const reader = streamOf(source).getReader();
    await reader.read();
    await reader.cancel();
  };
  for (const create of [() => streamOfChunks(CHUNKS), generate, byHand, wrapper]) {
    for (const first of [...READINGS, begin]) {
      for (const second of READINGS) {
        const source = create();
        await first(source);
        const error = await rejectionOf(second(source));
        assert.instanceOf(error, TypeError);
        assert.include(error.message, "read only once");
      }
    }
  }
});

test("an iterable that starts again, and the rest of a source, can be read", async () => {
  const resetting = {
    [Symbol.asyncIterator]() {
      this.chunks = CHUNKS.values();
      return this;
    },
    async next() {
      return this.chunks.next();
    },
  };
  for (const source of [{ [Symbol.asyncIterator]: generate }, resetting]) {
    for (const read of [...READINGS, ...READINGS]) assert.equal(await read(source), "12");
  }
  for (const read of READINGS) {
    const [stream, generator] = [streamOfChunks(CHUNKS), generate()];
    const reader = stream.getReader();
    await Promise.all([reader.read(), generator.next()]);
    assert.include((await rejectionOf(read(stream))).message, "locked to another reader");
    reader.releaseLock();
    assert.deepEqual([await read(stream), await read(generator)], ["2", "2"]);
  }
});

test("a stream that someone locks after jsonBody has taken it fails with advice", async () => {
  const stream = streamOfChunks(CHUNKS);
  const body = jsonBody(stream).stream();
  stream.getReader();
  assert.include((await rejectionOf(readAll(body))).message, "locked to another reader");
});

test("a Blob with a tag of its own is a source", async () => {
  const blob = new Blob(CHUNKS);
  Object.defineProperty(blob, Symbol.toStringTag, { value: "Attachment" });
  assert.equal(await textOf(streamOf(blob)), "12");
  assert.equal(await textOf(jsonBody(blob).stream()), '"MTI="');
});

test("size catches a stream that was drained elsewhere", async () => {
  const stream = streamOfChunks(CHUNKS);
  await stream.pipeTo(new WritableStream());
  assert.instanceOf(
    await rejectionOf(jsonBody(base64Field(stream, { size: 2 })).blob()),
    RangeError,
  );
});

test("what holds a stream is refused by its kind, unless it is data", async () => {
  class Holder {
    get readable() {
      return streamOfChunks([]);
    }
  }
  const Identity = globalThis.IdentityTransformStream ?? TransformStream;
  const holders = [
    new CompressionStream("gzip"),
    new TextEncoderStream(),
    new Identity(),
    new Base64EncoderStream(),
    new Holder(),
  ];
  for (const content of holders) {
    assert.throws(() => jsonBody({ content }), TypeError, "pass its .readable");
    assert.throws(() => streamOf(content), TypeError, "pass its .readable");
  }
  const encoder = new TextEncoderStream();
  streamOfChunks(CHUNKS).pipeTo(encoder.writable);
  assert.equal(
    await textOf(jsonBody({ readable: encoder.readable }).stream()),
    '{"readable":"MTI="}',
  );

  const message = { subject: "kiwi", read() {} };
  assert.equal(await textOf(jsonBody(message).stream()), JSON.stringify(message));

  const stream = streamOfChunks(CHUNKS);
  const reader = stream.getReader();
  assert.throws(() => jsonBody([reader]), TypeError, "releaseLock()");
  reader.releaseLock();
  assert.equal(await textOf(jsonBody(stream).stream()), '"MTI="');
});

test("a byte source that serves only a BYOB reader is read whole, however it answers", async () => {
  const bytes = randomBytes(1_000_000);
  // WebKit has no byte streams, and so no such source.
  if (!globalThis.ReadableByteStreamController)
    return assertSame(await readAll(streamOf(bytes)), bytes);
  for (const waits of [false, true]) {
    for (const enqueuesRest of [false, true]) {
      let position = 0;
      const answer = (controller) => {
        const { byobRequest } = controller;
        const chunk = bytes.subarray(position, position + 70_000);
        const part = chunk.subarray(0, byobRequest.view.length);
        position += (enqueuesRest ? chunk : part).length;
        byobRequest.view.set(part);
        if (part.length === 0) controller.close();
        byobRequest.respond(part.length);
        if (enqueuesRest && chunk.length > part.length)
          controller.enqueue(chunk.slice(part.length));
      };
      const pull = (controller) =>
        waits ? settle(0).then(() => answer(controller)) : answer(controller);
      assertSame(await readAll(streamOf(new ReadableStream({ type: "bytes", pull }))), bytes);
    }
  }
});

test("a stream instance serves one pipe", async () => {
  const encoder = new Base64EncoderStream();
  const reader = streamOfChunks([utf8("ok")])
    .pipeThrough(encoder)
    .getReader();
  while (!(await reader.read()).done);
  reader.releaseLock();
  assert.isEmpty(await readAll(encoder.readable));
});
