import { parseJsonSequence } from "base64-web-streams/json";
import { assert } from "chai";
import { rejectionOf } from "../../../support/checks.js";
import { everySplit, fromUtf8 } from "../../../support/data.js";
import { repliesMatchJsonParse } from "../../../support/properties/replies.js";
import { collect, readAll, repeat, settle, streamOfChunks } from "../../../support/streams.js";
import { test, testProperty } from "../../registry.js";

const asText = async (bytes) => fromUtf8(await readAll(bytes));
const EVENT = 'data: {"a":"b2s="}\n\n';

testProperty(
  "a reply's files, fields and ending are as JSON.parse has them",
  repliesMatchJsonParse,
  150,
);

test("parseJsonSequence yields every document before a failure, at every split", async () => {
  const rows = [
    ['{"a":"b2s="}1 2{"a":null}\n[DONE]\n3', [{ a: "ok" }, 1, 2, { a: null }, 3]],
    [`${EVENT}data: {"b":1}\n\ndata:4`, [{ a: "ok" }, { b: 1 }, 4]],
    [`${EVENT}data: {"error":1}\n\n${EVENT}`, [{ a: "ok" }, "REMOTE_ERROR"]],
    [`${EVENT}data: {"a":"!"}\n\n`, [{ a: "ok" }, "INVALID_CHARACTER"]],
    ['{"b":1}{"b":2}', [{ b: 1 }, { b: 2 }, "FIELD_NOT_FOUND"]],
    [EVENT.trim(), [{ a: "ok" }, "UNFINISHED"], { endsWith: "[DONE]" }],
  ];
  for (const [text, expected, options] of rows) {
    for (const chunks of everySplit(text)) {
      const seen = [];
      try {
        for await (const document of parseJsonSequence(
          streamOfChunks(chunks),
          { "/a": asText },
          options,
        )) {
          seen.push(document);
        }
      } catch ({ code }) {
        seen.push(code);
      }
      assert.deepEqual(seen, expected);
    }
  }
  assert.deepEqual(await collect(parseJsonSequence("[]", { "/*": asText })), [[]]);
});

test("parseJsonSequence starts on a document only when asked, inside one chunk too", async () => {
  let calls = 0;
  const body = streamOfChunks(repeat(EVENT.repeat(3)));
  const documents = parseJsonSequence(body, { "/a": () => settle().then(() => ++calls) });
  await settle();
  assert.equal(body.record.pulls, 0);
  assert.deepEqual((await documents.next()).value, { a: 1 });
  await settle(30);
  assert.deepEqual([calls, body.record.pulls], [1, 1]);
  const both = await Promise.all([documents.next(), documents.next()]);
  assert.deepEqual(
    both.map(({ value }) => value.a),
    [2, 3],
  );
  await documents.return();
});

test("leaving the loop cancels the body: before it, inside it, and while it waits", async () => {
  const ways = [
    (documents) => documents.return(),
    async (documents) => {
      for await (const _ of documents) break;
    },
    async (documents) => {
      await documents.next();
      const waiting = documents.next();
      await settle();
      await documents.return();
      assert.isTrue((await waiting).done);
    },
  ];
  for (const leave of ways) {
    let isCancelled = false;
    const body = new ReadableStream({
      start: (controller) => controller.enqueue(`${EVENT}data: {"a":"QUJD`),
      cancel() {
        isCancelled = true;
      },
    });
    await leave(parseJsonSequence(body, { "/a": asText }));
    assert.isTrue(isCancelled);
  }
});

test("an abort between documents, or a bad argument, cancels the body and fails the loop", async () => {
  const reason = new Error("stop");
  const aborter = new AbortController();
  const body = streamOfChunks(repeat(EVENT.repeat(2)));
  const documents = parseJsonSequence(body, { "/a": asText }, { signal: aborter.signal });
  await documents.next();
  aborter.abort(reason);
  assert.strictEqual(await body.record.cancelled, reason);
  assert.strictEqual(await rejectionOf(documents.next()), reason);
  assert.isTrue((await documents.next()).done);

  for (const call of [[{ a: asText }], [{}, { endsWith: "done" }], [{}, null]]) {
    const unread = streamOfChunks([EVENT]);
    const error = await rejectionOf(collect(parseJsonSequence(unread, ...call)));
    assert.instanceOf(error, TypeError);
    assert.strictEqual(await unread.record.cancelled, error);
  }
});
