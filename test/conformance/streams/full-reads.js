// A Worker collects chunks of these sizes. Nowhere may that show in a result.
import { Base64DecoderStream, Base64EncoderStream } from "base64-web-streams";
import { DataUrlDecoderStream } from "base64-web-streams/data-url";
import { JsonSequenceDecoderStream } from "base64-web-streams/json";
import { assert } from "chai";
import { rejectionOf } from "../../support/checks.js";
import { utf8 } from "../../support/data.js";
import { fullReadsDecode, fullReadsEncode } from "../../support/properties/full-reads.js";
import { chunksOf, repeat, settle, streamOfChunks } from "../../support/streams.js";
import { test, testProperty } from "../registry.js";

const IS_WORKER = globalThis.navigator?.userAgent === "Cloudflare-Workers";
const fullRead = (start = "", filling = "A") => utf8(start.padEnd(4096, filling));

/** Writes one chunk while a read waits, and leaves the stream open. */
async function begin({ readable, writable }, chunk) {
  const [reader, writer] = [readable.getReader(), writable.getWriter()];
  const reading = reader.read();
  reading.catch(() => {});
  await writer.write(chunk).catch(() => {});
  return { reader, writer, reading };
}

testProperty("encoders match the oracle in chunks of 4 and 16 KiB", fullReadsEncode, 15);
testProperty("decoders match the oracle in chunks of 4 and 16 KiB", fullReadsDecode, 20);

test("only a Worker joins chunks, and only those of 4 or 16 KiB of bytes", async () => {
  const countFor = async (chunk) =>
    (await chunksOf(streamOfChunks(repeat(chunk, 4)).pipeThrough(new Base64DecoderStream())))
      .length;
  for (const size of [4096, 16_384]) {
    assert.equal(await countFor(utf8("A".repeat(size))), IS_WORKER ? 1 : 4);
    assert.equal(await countFor("A".repeat(size)), 4);
  }
  for (const size of [4092, 8192]) assert.equal(await countFor(utf8("A".repeat(size))), 4);
});

test("a live stream that stops after a full read gives its bytes, or its error", async () => {
  const good = await begin(new Base64DecoderStream(), fullRead());
  assert.lengthOf((await good.reading).value, 3072);
  good.writer.write(fullRead());
  assert.lengthOf((await good.reader.read()).value, 3072);

  const bad = await begin(new Base64DecoderStream(), fullRead("AAAA!"));
  const error = await rejectionOf(bad.reading);
  assert.include(error, { code: "INVALID_CHARACTER", offset: 4 });
  assert.strictEqual(await rejectionOf(bad.writer.closed), error);
});

test("mediaType settles after a full read, with no reader", async () => {
  const mediaTypeOf = (start) => {
    const decoder = new DataUrlDecoderStream();
    const writing = decoder.writable.getWriter().write(fullRead(start));
    writing.catch(() => {});
    return decoder.mediaType;
  };
  assert.equal(await mediaTypeOf("data:a/b;base64,"), "a/b");
  assert.equal((await rejectionOf(mediaTypeOf("nonsense"))).code, "INVALID_ENVELOPE");
});

test("a slow reader of full reads holds the source back, within one block", async () => {
  const source = streamOfChunks(repeat(fullRead()));
  const reader = source.pipeThrough(new Base64EncoderStream()).getReader();
  let taken = 0;
  for (let reads = 0; reads < 3; reads++) {
    const { value } = await reader.read();
    assert.isAtMost(value.length, 128 * 1024);
    taken += value.length * 0.75;
    await settle();
    assert.isAtMost(source.record.pulls * 4096 - taken, 90 * 1024);
  }
  const reason = new Error("enough");
  await reader.cancel(reason);
  assert.strictEqual(await source.record.cancelled, reason);
});

test("after a cancel or an abort, a full read causes no more work", async () => {
  const reason = new Error("stop");
  for (const stop of [
    ({ reader }) => reader.cancel(reason),
    ({ writer }) => writer.abort(reason),
  ]) {
    let documents = 0;
    const decoder = new JsonSequenceDecoderStream("/a", { onDocument: () => documents++ });
    const sides = await begin(decoder, fullRead('{"a":""}', " "));
    await stop(sides);
    const counted = documents;
    await settle();
    assert.equal(documents, counted);
    assert.strictEqual(await rejectionOf(sides.writer.closed), reason);
  }
});
