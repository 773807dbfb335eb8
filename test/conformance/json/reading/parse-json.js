import { parseJson } from "base64-web-streams/json";
import { assert } from "chai";
import { assertSame, rejectionOf } from "../../../support/checks.js";
import { everySplit, fromUtf8, SAVED_FORMS, split, utf8 } from "../../../support/data.js";
import { forEachChunk, readAll, repeat, settle, streamOfChunks } from "../../../support/streams.js";
import { test } from "../../registry.js";

const asText = async (bytes) => fromUtf8(await readAll(bytes));
const parse = (text, handlers, options) => parseJson(streamOfChunks([text]), handlers, options);

const LINE = "QUJD".repeat(16_384);
const largeDocument = () => streamOfChunks(['{"a":"', ...repeat(LINE, 50), '","b":"b2s"}']);

test("parseJson replaces each matched string with its handler's result", async () => {
  const text = '{"é":1,"files":[{"c":"b2s="},{"c":null},{"c":""},{}],"~/":{"x":{"c":"eA"}}}';
  const handlers = { "/*/*/c": async (bytes, pointer) => [pointer, await asText(bytes)] };
  const expected = {
    é: 1,
    files: [{ c: ["/files/0/c", "ok"] }, { c: null }, { c: ["/files/2/c", ""] }, {}],
    "~/": { x: { c: ["/~0~1/x/c", "x"] } },
  };
  const saved = Object.values(SAVED_FORMS).map((save) => split(save(text), 3));
  for (const chunks of [...everySplit(utf8(text)), ...saved]) {
    assert.deepEqual(await parseJson(streamOfChunks(chunks), handlers), expected);
  }
  assert.equal(await parse('"b2s"', { "": asText }), "ok");
});

test("an exact segment wins over a wildcard, from the left", async () => {
  const handlers = { "/*/*": () => "neither", "/*/0": () => "index", "/a/*": () => "key" };
  const parsed = await parse('{"a":["",""],"b":["",""]}', handlers);
  assert.deepEqual(parsed, { a: ["key", "key"], b: ["index", "neither"] });
});

test("__proto__ is an ordinary key", async () => {
  const parsed = await parse('{"__proto__":{"__proto__":"b2s"}}', {
    "/*/*": () => ({ polluted: true }),
  });
  assert.equal(JSON.stringify(parsed), '{"__proto__":{"__proto__":{"polluted":true}}}');
  assert.isUndefined(parsed.polluted);
  assert.isUndefined({}.polluted);
});

test("parseJson refuses a document in which no pointer matches, unless all are wildcards", async () => {
  const error = await rejectionOf(parse('{"error":"quota"}', { "/a": asText, "/b": asText }));
  assert.include(error, { code: "FIELD_NOT_FOUND", offset: 17 });
  assert.deepEqual(await parse('{"a":null}', { "/a": asText, "/b": asText }), { a: null });
  assert.deepEqual(await parse('{"files":[]}', { "/files/*": asText }), { files: [] });
});

test("parseJson refuses duplicates and values that are not strings", async () => {
  const rows = [
    ['{"a":"","b":"","a":""}', "DUPLICATE_FIELD", 19],
    ['{"a":null,"a":""}', "DUPLICATE_FIELD", 14],
    ['{"a":false}', "NOT_A_STRING", 5],
    ['{"a":nul}', "INVALID_JSON", 8],
  ];
  for (const [text, code, offset] of rows) {
    assert.include(await rejectionOf(parse(text, { "/*": asText })), { code, offset });
  }
});

test("maxDocumentBytes counts all but the handled fields, at every split", async () => {
  const text = utf8('{"a":"QUJDQUJDQUJD","é":1}');
  for (const chunks of everySplit(text)) {
    const within = (maxDocumentBytes) =>
      parseJson(streamOfChunks(chunks), { "/a": asText }, { maxDocumentBytes });
    assert.deepEqual(await within(15), { a: "ABCABCABC", é: 1 });
    assert.include(await rejectionOf(within(14)), { code: "LIMIT_EXCEEDED", offset: 26 });
    assert.include(await rejectionOf(within(5)), { code: "LIMIT_EXCEEDED", offset: 5 });
  }
  const endless = streamOfChunks(['{"b":"', ...repeat(LINE, 300)]);
  const error = await rejectionOf(parseJson(endless, { "/a": asText }));
  assert.include(error, { code: "LIMIT_EXCEEDED", offset: 16 * 2 ** 20 });
  assert.strictEqual(await endless.record.cancelled, error);
});

test("a slow handler holds the body back", async () => {
  const body = largeDocument();
  const handle = async (bytes) => {
    await settle(30);
    const pulls = body.record.pulls;
    assertSame(await readAll(bytes), utf8("ABC".repeat(16_384 * 50)));
    return pulls;
  };
  assert.isBelow((await parseJson(body, { "/a": handle })).a, 10);
});

test("slow handlers of many small fields hold the body back too", async () => {
  const body = streamOfChunks(["[", ...repeat(`"${LINE}",`, 40), "null]"]);
  const pause = settle(30).then(() => body.record.pulls);
  const lengths = await parseJson(body, {
    "/*": (bytes) => pause.then(() => readAll(bytes)).then(({ length }) => length),
  });
  assert.isBelow(await pause, 10);
  assert.deepEqual(lengths, [...Array(40).fill(49_152), null]);
});

test("a handler that cancels or stops reading never hangs the parse", async () => {
  const handlers = [
    () => {},
    () => settle(),
    (bytes) => bytes.cancel(),
    async (bytes) => void (await bytes.getReader().read()),
    (bytes) => bytes.cancel().then(() => settle()),
  ];
  for (const handle of handlers) {
    const parsed = await parseJson(largeDocument(), { "/a": handle, "/b": asText });
    assert.deepEqual(parsed, { a: undefined, b: "ok" });
  }
});

test("a field that nobody reads is still checked", async () => {
  assert.equal((await rejectionOf(parse('"QUJD!"', { "": () => {} }))).code, "INVALID_CHARACTER");
});

test("a stream that outlives its handler fails, and does not pass for complete", async () => {
  const { a } = await parse('{"a":"b2s"}', { "/a": (bytes) => bytes });
  assert.include((await rejectionOf(readAll(a))).message, "Await");
});

test("a handler that throws fails the parse and cancels the body, even a stalled one", async () => {
  const reason = new Error("disk full");
  const fail = () => {
    throw reason;
  };
  for (const handle of [fail, () => settle().then(fail), (bytes) => forEachChunk(bytes, fail)]) {
    let cancelled;
    const stalled = new ReadableStream({
      start: (controller) => controller.enqueue('{"a":"QUJDQUJD'),
      cancel(given) {
        cancelled = given;
      },
    });
    assert.strictEqual(await rejectionOf(parseJson(stalled, { "/a": handle })), reason);
    assert.strictEqual(cancelled, reason);
    assert.strictEqual(await rejectionOf(parseJson(largeDocument(), { "/a": handle })), reason);
    assert.strictEqual(await rejectionOf(parse('{"a":"b2s"}', { "/a": handle })), reason);
  }
});

test("a fault in the document or the body reaches the handler that is reading", async () => {
  const broken = (function* () {
    yield '{"a":"QUJDQUJD';
    throw new Error("connection reset");
  })();
  for (const chunks of [['{"a":"QUJD', "QUJD!"], ['{"a":"QUJDQUJD'], broken]) {
    let reading;
    const handle = (bytes) => {
      reading = readAll(bytes);
      return reading;
    };
    const error = await rejectionOf(parseJson(streamOfChunks(chunks), { "/a": handle }));
    assert.strictEqual(await rejectionOf(reading), error);
  }
});

test("a bad pointer, handler or option fails parseJson, and cancels the body", async () => {
  const calls = [
    [TypeError, { a: asText }],
    [TypeError, { "/a": "text" }],
    [TypeError, new Map()],
    [TypeError, {}, { alphabet: "hex" }],
    [RangeError, {}, { maxRunningHandlers: 0 }],
    [RangeError, {}, { maxDocumentBytes: -1 }],
  ];
  for (const [kind, ...call] of calls) {
    const body = streamOfChunks(["{}"]);
    const error = await rejectionOf(parseJson(body, ...call));
    assert.instanceOf(error, kind);
    assert.strictEqual(await body.record.cancelled, error);
    assert.isFalse(body.locked);
  }
});

test("parseJson runs at most maxRunningHandlers, in order, inside one chunk too", async () => {
  const fields = Array.from({ length: 60 }, (_, index) => String(index));
  const text = JSON.stringify(fields.map((field) => btoa(field)));
  for (const maxRunningHandlers of [undefined, 1, 3, Infinity]) {
    const started = [];
    let running = 0;
    let most = 0;
    const handle = async (bytes, pointer) => {
      started.push(pointer.slice(1));
      most = Math.max(most, ++running);
      const content = await asText(bytes);
      await settle(0);
      running--;
      return content;
    };
    assert.deepEqual(await parse(text, { "/*": handle }, { maxRunningHandlers }), fields);
    assert.deepEqual(started, fields);
    assert.equal(most, Math.min(60, maxRunningHandlers ?? 16));
  }
});

test("parseJson holds the body back for handlers that have read and not returned", async () => {
  const body = streamOfChunks(["[", ...repeat('"QUJD",', 100), "null]"]);
  const pause = settle(100).then(() => body.record.pulls);
  await parseJson(body, { "/*": (bytes) => readAll(bytes).then(() => pause) });
  assert.isBelow(await pause, 20);
});

test("after a failure, parseJson starts no handler that was waiting", async () => {
  let calls = 0;
  const handle = () => Promise.reject(new Error(`call ${++calls}`));
  const error = await rejectionOf(parse('["","",""]', { "/*": handle }, { maxRunningHandlers: 1 }));
  await settle();
  assert.deepEqual([error.message, calls], ["call 1", 1]);
});

test("parseJson gives an array to the longer pointer, as a notebook needs", async () => {
  const handlers = { "/*/image~1png": asText, "/*/image~1png/*": asText };
  const notebook = '[{"image/png":"b2s=\\n"},{"image/png":["a2l3\\n","aQ=="]},{"image/png":[]}]';
  const images = (await parse(notebook, handlers)).map((output) => output["image/png"]);
  assert.deepEqual(images, ["ok", ["kiw", "i"], []]);
  assert.deepEqual(await parse('{"a":[]}', { "/a": asText, "/a/*": asText }), { a: [] });
  for (const [text, longer] of [
    ['{"a":{}}', "/a/*"],
    ['{"a":[]}', "/a/b"],
  ]) {
    const error = await rejectionOf(parse(text, { "/a": asText, [longer]: asText }));
    assert.equal(error.code, "NOT_A_STRING");
  }
});

test("parseJson leaves a handler's result alone, though a pointer leads into it", async () => {
  assert.deepEqual(await parse('{"a":""}', { "/a": () => ["0"], "/a/*": () => 1 }), { a: ["0"] });
});
