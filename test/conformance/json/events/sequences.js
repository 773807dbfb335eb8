import { decode } from "base64-web-streams";
import { JsonSequenceDecoderStream } from "base64-web-streams/json";
import { assert } from "chai";
import { assertReads, assertRefuses } from "../../../support/at-every-split.js";
import { assertSame, rejectionOf } from "../../../support/checks.js";
import {
  everySplit,
  fromLatin1,
  fromUtf8,
  randomBytes,
  split,
  utf8,
} from "../../../support/data.js";
import {
  eventsMatchEventsourceParser,
  piecesAreNeverMisread,
} from "../../../support/properties/sequences.js";
import { repeat, streamOfChunks, through } from "../../../support/streams.js";
import { long, test, testProperty } from "../../registry.js";

const at = (pointer, options) => () => new JsonSequenceDecoderStream(pointer, options);

testProperty(
  "a sequence of events reads as eventsource-parser has it",
  eventsMatchEventsourceParser,
  200,
);
testProperty("a sequence's pieces are read rightly or refused", piecesAreNeverMisread, 100);

test("a sequence reads in every framing", async () => {
  const texts = [
    '\r\n\r\nid\rdata:{"a":\rdata: "b2s"}\r\rdata:[DONE]',
    'retry: 5\n\nevent: ping\n\ndata\n\ndata: {"a":"b2s","error":null}',
    '\x1e{"a":"bw=="}\n\x1e{"a":"aw","error":false}\n[DONE]\n',
    '1 "a"[]null{"a":"data:;base64,bw=="}{"a":"aw"}{"a":""}2',
  ];
  for (const text of texts) await assertReads(at("/a"), text, "ok");
  await assertReads(at("/a"), '{"a":null}', "");
  await assertReads(at("/*", { fields: "joined" }), '["da","ta:;base64,b2","s","="]', "ok");
});

test("each kind of wrong sequence gets its own error", async () => {
  const rows = [
    ["|", "FIELD_NOT_FOUND", '"/a"'],
    ['data: {"b":1}\n\ndata: {"c":1}\n\n|', "FIELD_NOT_FOUND", '["b","c"]'],
    ["|error: bad gateway", "INVALID_JSON", "error page"],
    ["|<html>", "INVALID_JSON", "HTML"],
    ['data: {"a":""} |{}\n\n', "INVALID_JSON", "end of the event"],
    ['data: {"a":""\n|\ndata: }\n\n', "INVALID_JSON", "cut off"],
    ['data: {"a":"b2\n|data: s"}\n\n', "INVALID_JSON", "escaped"],
    ["data: [|DON", "INVALID_JSON", ""],
    ['{"a":""}\n{"a":|1}', "NOT_A_STRING", "a number"],
    ['{"a":"","a":|""}', "DUPLICATE_FIELD", ""],
    ['{"a":"bw=|"}{"a":"="}', "INVALID_PADDING", '"separate"'],
    ['{"a":"d|"}{"a":"2s"}', "INVALID_PADDING", '"joined"'],
    ['{"a":"b2s="}{"a":"b|"}', "TRUNCATED_INPUT", ""],
    ['data: {"é":1,"a":"b|!"}', "INVALID_CHARACTER", ""],
  ];
  for (const row of rows) await assertRefuses(at("/a"), ...row);
  const limited = at("/a", { maxDocumentBytes: 10 });
  await assertRefuses(limited, '{"a":"b2s="}\n{"a":"b2s=","b|":1}', "LIMIT_EXCEEDED");
  for (const options of [{ fields: "both" }, { onDocument: 1 }, { alphabet: "hex" }, "joined"]) {
    assert.throws(at("/a", options), TypeError);
  }
});

test("a sender's error fails a sequence, with its report as the cause", async () => {
  const rows = [
    ['{"a":"b2s="}\n{"error":{"code":1}}', { error: { code: 1 } }],
    ['{"error":"busy"}', { error: "busy" }],
    ['event: error\ndata: {"code":\ndata: 1}\n\n', { code: 1 }],
    ['data: {"code":1}\nevent:error', { code: 1 }],
    ["event: error\r\ndata: over\r\ndata: loaded\r\n\r\n", "over\nloaded"],
    ["event: error\n\n", ""],
  ];
  for (const [text, cause] of rows) {
    for (const chunks of everySplit(text)) {
      const error = await rejectionOf(through(chunks, at("/a")()));
      assert.equal(error.code, "REMOTE_ERROR");
      assert.deepEqual(error.cause, cause);
    }
  }
});

test("onDocument takes a sequence's errors over, may use a codec, and may throw", async () => {
  const text = 'data: {"a":"b2s="}\n\nevent: error\ndata: {"error":1}\n\n';
  const documents = [];
  const onDocument = (document) => {
    documents.push(document);
    decode("!".repeat(8) + "QUJD".repeat(100), { invalidCharacters: "skip" });
  };
  assert.equal(fromUtf8(await through([text], at("/a", { onDocument })())), "ok");
  assert.deepEqual(documents, [{ a: "" }, { error: 1 }]);

  const reason = new Error("stop");
  const refuse = () => {
    throw reason;
  };
  assert.strictEqual(
    await rejectionOf(through([text], at("/a", { onDocument: refuse })())),
    reason,
  );
});

test("a sequence gives a match's first bytes before its event ends", async () => {
  const source = streamOfChunks(['data: {"a":"', ...repeat("QUJD", 100)]);
  const reader = source.pipeThrough(at("/a")()).getReader();
  assertSame((await reader.read()).value, utf8("ABC"));
  assert.isBelow(source.record.pulls, 6);
  await reader.cancel();
});

long.testEachEngine(
  "a sequence reads events of many blocks, and blocks of many events",
  async (engine) => {
    const bytes = randomBytes(400_000);
    const events = split(bytes, 200_000, ...repeat(50, 2000)).map(
      (piece) => `data: {"a":"${btoa(fromLatin1(piece))}"}\n\n`,
    );
    assertSame(await through([utf8(events.join(""))], at("/a", { engine })()), bytes);
  },
);

test("a fault after 10,000 documents in one chunk has its offset", async () => {
  for (const document of ['{"a":"QUJD"}\n', '{"é":1,"a":"QU\\u004aD"}', 'data: {"a":"QUJD"}\n\n']) {
    const text = document.repeat(10_000);
    assertSame(await through([text], at("/a")()), utf8("ABC".repeat(10_000)));
    const input = utf8(text + document.replace("D", "!"));
    const error = await rejectionOf(through([input], at("/a")()));
    assert.include(error, { code: "INVALID_CHARACTER", offset: input.indexOf(0x21) });
  }
});
