import { Base64DecoderStream, Base64Error, streamOf } from "base64-web-streams";
import { assert } from "chai";
import { assertOutcome, assertSame, rejectionOf, streamOutcome } from "../../support/checks.js";
import { everySplit, join, utf8 } from "../../support/data.js";
import { forEachChunk, leftOpen, readAll, repeat, streamOfChunks } from "../../support/streams.js";
import { test } from "../registry.js";

/** What was emitted, the last report of progress, and the error if there was one. */
async function readWithin(maxBytes, chunks) {
  const emitted = [];
  let loaded = 0;
  const onProgress = (progress) => (loaded = progress.loaded);
  const stream = streamOf(streamOfChunks(chunks), { maxBytes, onProgress });
  const error = await forEachChunk(stream, (chunk) => emitted.push(chunk)).catch((one) => one);
  return { emitted, loaded, error };
}

test("maxBytes emits the start up to the limit, and fails at one byte more, at every split", async () => {
  const text = "\ufeffaé😀b";
  const { length } = utf8(text);
  for (let limit = 0; limit <= length + 1; limit++) {
    const characters = [...text];
    while (utf8(characters.join("")).length > limit) characters.pop();
    for (const [input, start] of [
      [text, characters.join("")],
      [utf8(text), utf8(text).slice(0, limit)],
    ]) {
      for (const chunks of everySplit(input)) {
        const { emitted, loaded, error } = await readWithin(limit, chunks);
        assertSame(join(emitted), start, [limit, chunks]);
        assert.equal(loaded, (input === text ? utf8(start) : start).length);
        assertOutcome(error ?? {}, limit < length ? { code: "LIMIT_EXCEEDED", offset: limit } : {});
        if (error) assert.instanceOf(error, Base64Error);
      }
    }
  }
});

test("maxBytes counts half a surrogate pair as onProgress does, and keeps it", async () => {
  for (const chunks of [
    ["\ud83d", "a"],
    ["\ud83d", utf8("a")],
    ["a", "\ud83d"],
  ]) {
    const { loaded } = await readWithin(undefined, chunks);
    const { emitted, error } = await readWithin(loaded, chunks);
    assert.isUndefined(error);
    assert.equal(emitted.map(String).join(""), chunks.map(String).join(""));
    assert.equal((await readWithin(loaded - 1, chunks)).error.code, "LIMIT_EXCEEDED");
  }
});

test("maxBytes fails a source that is left open, and cancels it with the error", async () => {
  const source = streamOfChunks(leftOpen(repeat(utf8("kiwi"), 3)));
  const error = await rejectionOf(readAll(streamOf(source, { maxBytes: 8 })));
  assert.include(error.message, "maxBytes (8)");
  assert.equal(await source.record.cancelled, error);
});

test("a fault before maxBytes is found first, at every split", async () => {
  for (const chunks of everySplit(utf8("QU!DQUJD"))) {
    const reader = streamOf(streamOfChunks(chunks), { maxBytes: 4 }).getReader();
    const decoder = new Base64DecoderStream();
    const writer = decoder.writable.getWriter();
    const decoding = streamOutcome(readAll(decoder.readable));
    const copy = async () => {
      for (;;) await writer.write((await reader.read()).value);
    };
    assertOutcome(await streamOutcome(copy()), { code: "INVALID_CHARACTER", offset: 2 });
    assert.equal((await decoding).code, "INVALID_CHARACTER");
  }
});

test("a bad maxBytes is a RangeError, and leaves the source alone", async () => {
  const source = streamOfChunks(["kiwi"]);
  for (const maxBytes of [-1, 1.5, Number.NaN, "100", null]) {
    assert.throws(() => streamOf(source, { maxBytes }), RangeError, "maxBytes");
  }
  assert.equal(await readAll(streamOf(source, { maxBytes: Infinity })), "kiwi");
});
