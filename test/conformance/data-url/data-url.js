import { DataUrlDecoderStream, DataUrlEncoderStream } from "base64-web-streams/data-url";
import { assert } from "chai";
import { assertReads, assertRefuses } from "../../support/at-every-split.js";
import { assertOutcome, assertSame, rejectionOf, streamOutcome } from "../../support/checks.js";
import { fromUtf8, latin1, split, utf8, utf16 } from "../../support/data.js";
import { dataUrlsMatchOracle, dataUrlsRoundTrip } from "../../support/properties/formats.js";
import { readAll, repeat, settle, streamOfChunks, through } from "../../support/streams.js";
import { test, testProperty } from "../registry.js";

const create = () => new DataUrlDecoderStream();

testProperty("a data URL's body decodes as the naive codec has it", dataUrlsMatchOracle, 300);
testProperty("no media type breaks out of a data URL's header", dataUrlsRoundTrip, 200);

test("a data URL reads in all its usual forms, and gives its media type as written", async () => {
  const rows = [
    ["data:text/plain;base64,Pj4+YQ==", "text/plain"],
    [" \r\n\tDATA:Text/Plain;Charset=UTF-8;BASE64,Pj4+\r\nYQ==\r\n", "Text/Plain;Charset=UTF-8"],
    ["data:;  base64 ,Pj4+YQ", ""],
    ["data:video/webm;codecs=vp9,opus;base64,Pj4+YQ==", "video/webm;codecs=vp9,opus"],
    ['data:a/b; codecs="c, d";name=é%20;base64,Pj4+YQ==', 'a/b; codecs="c, d";name=é%20'],
    ["data:a/b;base64,Pj4%2b%59Q%0A%3D%3d", "a/b"],
    ["data:a/b;base64,Pj4+YQ==#page=2!%", "a/b"],
  ];
  for (const [url, mediaType] of rows) {
    await assertReads(create, url, ">>>a");
    const decoder = create();
    await through(split(utf8(url), 1), decoder);
    assert.equal(await decoder.mediaType, mediaType);
  }
});

test("what is not a base64 data URL gets a clear refusal", async () => {
  const rows = [
    ["|", "INVALID_ENVELOPE", "data:"],
    ["|b2s=", "INVALID_ENVELOPE", "Base64DecoderStream"],
    ['|"data:;base64,b2s="', "INVALID_ENVELOPE", "quotes"],
    ["data|%3Atext", "INVALID_ENVELOPE", "percent"],
    ["data:text/plain;base64|", "INVALID_ENVELOPE", "ends"],
    ["data:text/plain|#;base64,b2s=", "INVALID_ENVELOPE", "ends"],
    ["data:base64|,b2s=", "INVALID_ENVELOPE", "not base64"],
    ["data:text/plain|,a;base64,b2s=", "INVALID_ENVELOPE", "not base64"],
    ["data:text/plain;charset=utf-8|,b2s=", "INVALID_ENVELOPE", "not base64"],
    ["data:text/plain;a=b|,see data:;base64,b2s=", "INVALID_ENVELOPE", "not base64"],
    ["data:é;base64,%59Q|%21", "INVALID_CHARACTER", '"!"'],
    ["data:;base64,b2s|%3", "INVALID_CHARACTER", "percent"],
    ["data:;base64,b2s|%253D", "INVALID_CHARACTER", "percent"],
    ["data:;base64,b2s6Y|#", "TRUNCATED_INPUT", ""],
  ];
  for (const row of rows) await assertRefuses(create, ...row);
  const read = (input) => streamOutcome(through([input], create()));
  assert.include((await read(utf16("data:;base64,", true))).message, "UTF-16");
  assertOutcome(await read(latin1("data:\xe9\xe2\x82;base64,b2\xe2")), {
    code: "INVALID_CHARACTER",
    offset: 18,
  });
});

test("a data URL's header may reach 4 KiB and no further", async () => {
  const typeFor = (headerLength) => "a".repeat(headerLength - "data:;base64,".length);
  const read = (length) =>
    streamOutcome(through([`data:${typeFor(length)};base64,b2s=`], create()));
  assertOutcome(await read(4096), { bytes: utf8("ok") });
  assertOutcome(await read(4097), { code: "INVALID_ENVELOPE", offset: 4096 });
  assert.equal((await through([], new DataUrlEncoderStream(typeFor(4096)))).length, 4096);
  assert.throws(() => new DataUrlEncoderStream(typeFor(4097)), RangeError);
});

test("mediaType settles before anyone reads, and the source is held back", async () => {
  const decoder = create();
  const source = streamOfChunks([...split("data:image/png;base64,", 2), ...repeat("QUJD", 100)]);
  const bytes = source.pipeThrough(decoder);
  assert.equal(await decoder.mediaType, "image/png");
  await settle();
  assert.isBelow(source.record.pulls, 18);
  assertSame(await readAll(bytes), utf8("ABC".repeat(100)));
});

test("mediaType rejects when the stream fails, aborts or is cancelled before the header ends", async () => {
  const failed = create();
  const error = await rejectionOf(through(["data:,"], failed));
  assert.strictEqual(await rejectionOf(failed.mediaType), error);

  const reason = new Error("gone");
  const aborted = create();
  await aborted.writable.abort(reason);
  assert.strictEqual(await rejectionOf(aborted.mediaType), reason);
  assert.strictEqual(await rejectionOf(readAll(aborted.readable)), reason);

  const cancelled = create();
  const source = new TransformStream();
  await source.readable.pipeThrough(cancelled).cancel(reason);
  assert.strictEqual(await rejectionOf(cancelled.mediaType), reason);
  assert.strictEqual(await rejectionOf(source.writable.getWriter().closed), reason);
});

test("the data URL encoder writes its header once, even for no input", async () => {
  const write = async (chunks, type) =>
    fromUtf8(await through(chunks, new DataUrlEncoderStream(type)));
  assert.equal(await write([], "a/b"), "data:a/b;base64,");
  assert.equal(await write(["o", "k"], 'a/b; c="d"'), 'data:a/b; c="d";base64,b2s=');
  assert.equal(await write(["ok"], "//a,#\né"), "data:%2F/a%2C%23%0A%C3%A9;base64,b2s=");
  assert.throws(() => new DataUrlEncoderStream(), TypeError);
  assert.throws(() => new DataUrlEncoderStream("a/b", { output: "text" }), TypeError);
});

test("a cancel that races a data URL's writes fails them with its own reason", async () => {
  for (let ticks = 0; ticks < 12; ticks++) {
    const reason = new Error("gone");
    const decoder = create();
    const [reader, writer] = [decoder.readable.getReader(), decoder.writable.getWriter()];
    await settle(0);
    const reads = [reader.read(), reader.read()];
    const writes = ["data:;base64,QUJD", "QUJD", "QUJD"].map((chunk) => writer.write(chunk));
    const outcomes = Promise.allSettled([...reads, ...writes, writer.closed, decoder.mediaType]);
    for (let tick = 0; tick < ticks; tick++) await undefined;
    await reader.cancel(reason).catch((error) => assert.strictEqual(error, reason));
    for (const outcome of await outcomes) assert.strictEqual(outcome.reason ?? reason, reason);
  }
});
