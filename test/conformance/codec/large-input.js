import {
  Base64Decoder,
  Base64DecoderStream,
  Base64Encoder,
  Base64EncoderStream,
  decode,
  encode,
  LineWrapStream,
  MIME,
} from "base64-web-streams";
import { assert } from "chai";
import { assertOutcome, assertSame, outcomeOf } from "../../support/checks.js";
import { fromLatin1, fromUtf8, join, randomBytes, split, utf8, utf16 } from "../../support/data.js";
import { naiveWrap } from "../../support/naive-codec.js";
import { pushAll } from "../../support/properties/codec.js";
import { chunksOf, forEachChunk, repeat, streamOfChunks, through } from "../../support/streams.js";
import { long, test } from "../registry.js";

const MEBIBYTE = 2 ** 20;

long.test("one 500 MiB chunk comes back whole, in chunks of at most 2 MiB", async () => {
  // The period is a prime, so a block that is lost, repeated or moved shows.
  const period = randomBytes(1_000_003);
  const huge = new Uint8Array(500 * MEBIBYTE);
  for (let start = 0; start < huge.length; start += period.length) {
    huge.set(period.subarray(0, huge.length - start), start);
  }
  let largest = 0;
  const measure = new TransformStream({
    transform(chunk, controller) {
      largest = Math.max(largest, chunk.length);
      controller.enqueue(chunk);
    },
  });
  const decoded = streamOfChunks([huge])
    .pipeThrough(new Base64EncoderStream())
    .pipeThrough(measure)
    .pipeThrough(new Base64DecoderStream());
  let offset = 0;
  await forEachChunk(decoded, (chunk) => {
    for (let index = 0; index < chunk.length; index++) {
      if (chunk[index] !== huge[offset + index]) assert.fail(`Wrong byte at ${offset + index}`);
    }
    offset += chunk.length;
  });
  assert.equal(offset, huge.length);
  assert.isAtMost(largest, 2 * MEBIBYTE);
});

long.testEachEngine("input of several blocks equals btoa's, whole or streamed", async (engine) => {
  const bytes = randomBytes(450_001);
  const unwrapped = btoa(fromLatin1(bytes));
  for (const wrapping of [{}, MIME, { lineLength: 7, lineEnding: "\n" }]) {
    const options = { ...wrapping, engine };
    const text = naiveWrap(unwrapped, wrapping);
    const chunks = split(bytes, 1, bytes.length);
    assertSame(encode(bytes, options), text);
    assertSame(fromUtf8(pushAll(new Base64Encoder(options), chunks)), text);
    assertSame(fromUtf8(await through(chunks, new Base64EncoderStream(options))), text);
    assertSame(decode(text, options), bytes);
    assertSame(pushAll(new Base64Decoder(options), split(utf8(text), 3, 300_001)), bytes);
    assertSame(
      await through([utf16(`\ufeff${text}`, true)], new Base64DecoderStream(options)),
      bytes,
    );
    const damaged = outcomeOf(() => decode(`${text.slice(0, 400_000)}!`, { engine }));
    assertOutcome(damaged, { code: "INVALID_CHARACTER", offset: 400_000 });
  }
});

test("no option or input makes a chunk over 2 MiB", async () => {
  const wide = { lineLength: 1, lineEnding: " ".repeat(40) };
  const runs = [
    [new Base64EncoderStream(wide), new Uint8Array(60_000), 80_000 * 41 - 40],
    [
      new Base64EncoderStream({ ...wide, output: "string" }),
      new Uint8Array(60_000),
      80_000 * 41 - 40,
    ],
    [new LineWrapStream(wide), new Uint8Array(80_000), 80_000 * 41 - 40],
    [new Base64EncoderStream(), "€".repeat(MEBIBYTE), 4 * MEBIBYTE],
    [new Base64DecoderStream(), "A".repeat(4 * MEBIBYTE), 3 * MEBIBYTE],
  ];
  for (const [stream, input, length] of runs) {
    const chunks = await chunksOf(streamOfChunks([input]).pipeThrough(stream));
    assert.equal(join(chunks).length, length);
    for (const chunk of chunks)
      assert.isAtMost(chunk.buffer?.byteLength ?? chunk.length, 2 * MEBIBYTE);
  }
});

long.testEachEngine("a long run of whitespace may stand inside a group", async (engine) => {
  const gap = () => repeat(" \r\n\t".repeat(16_384), 32);
  const chunks = ["Zm9vY", ...gap(), "g", ...gap(), "=", ...gap(), "="];
  assertSame(await through(chunks, new Base64DecoderStream({ engine })), utf8("foob"));
  assertSame(decode(chunks.join(""), { engine }), utf8("foob"));
});

test("a result too long for one string points to the stream", () => {
  const options = { lineLength: 1, lineEnding: " ".repeat(MEBIBYTE) };
  assert.throws(() => encode(new Uint8Array(6000), options), RangeError, "Base64EncoderStream");
});
