import { Base64Error, customAlphabet, MIME } from "base64-web-streams";
import { JsonError, JsonFieldDecoderStream } from "base64-web-streams/json";
import { assert } from "chai";
import { assertReads, assertRefuses } from "../../../support/at-every-split.js";
import { assertOutcome, assertSame, rejectionOf, streamOutcome } from "../../../support/checks.js";
import { everySplit, latin1, randomBytes, split, utf8, utf16 } from "../../../support/data.js";
import { naiveEncode, SYMBOLS } from "../../../support/naive-codec.js";
import {
  documentsMustBeUtf8,
  fieldsMatchJsonParse,
  scannerMatchesJsonParse,
} from "../../../support/properties/formats.js";
import { repeat, streamOfChunks, through } from "../../../support/streams.js";
import { long, test, testProperty } from "../../registry.js";

const at = (pointer, options) => () => new JsonFieldDecoderStream(pointer, options);

testProperty("the JSON scanner gives JSON.parse's verdict and value", scannerMatchesJsonParse, 400);
testProperty("a JSON field decodes as it would after JSON.parse", fieldsMatchJsonParse, 300);
testProperty("a JSON document must be UTF-8", documentsMustBeUtf8, 300);

test("a JSON field reads as real servers write it", async () => {
  const contents = [
    "Pz8/Pj4+YQ==",
    "Pz8\\/Pj4+YQ==",
    "Pz8/Pj4\\u002BYQ==",
    "Pz8/Pj4+YQ\\u003d\\u003d",
    "Pz8/Pj\\n4+YQ==\\n",
    "Pz8_Pj4-YQ",
    "data:text\\/plain;base64,Pz8\\/Pj4+YQ==",
    "\\u0044ata:video/webm;codecs=vp9,opus;base64,Pz8/Pj4+YQ==",
  ];
  for (const content of contents) await assertReads(at("/a"), `{"a":"${content}"}`, "???>>>a");
});

test("a JSON field that only starts like a data URL is base64", async () => {
  await assertReads(at(""), '""', "");
  for (const content of ["da", "dat", "data", "dataYQ"]) {
    for (const chunks of everySplit(`"${content}"`)) {
      assertSame(await through(chunks, at("")()), latin1(atob(content)));
    }
  }
  const alphabet = customAlphabet(SYMBOLS.base64.replace("+", ":"));
  assertSame(await through(['"data:A"'], at("", { alphabet })()), latin1(atob("data+A")));
});

test("pointers find escaped, non-ASCII and awkward keys, and only there", async () => {
  const rows = [
    ["/é😀", '{"é":"eA","é😀":"b2s"}'],
    ["/é😀", '{"\\u00e9\\ud83d\\ude00":"b2s"}'],
    ["/a~1b/~01", '{"a\\/b":{"/":"eA","~1":"b2s"}}'],
    ["/", '{"":"b2s"}'],
    ["/*", '{"a":"eA","*":"b2s"}'],
    ["/__proto__", '{"__proto__":"b2s"}'],
    ["/1/0", '[["eA"],["b2s",{"0":"eA"}],["eA"]]'],
    ["/a", '{"b":{"a":"eA"},"c":"\\"a\\":\\\\","a":"b2s"}'],
    ["/a/b", '{"a":{"c":1},"a":{"b":"b2s"}}'],
    [`/${"k".repeat(41)}`, `{"${"k".repeat(42)}":"eA","${"k".repeat(41)}":"b2s"}`],
  ];
  for (const [pointer, document] of rows) await assertReads(at(pointer), document, "ok");
  for (const pointer of ["a", "/~2", "/~", undefined])
    assert.throws(at(pointer), TypeError, "JSON Pointer");
});

long.test("each kind of wrong document gets its own error", async () => {
  const rows = [
    ["|<!doctype html>", "INVALID_JSON", "HTML"],
    ["|Bad Gateway", "INVALID_JSON", "error page"],
    ["n|ot found", "INVALID_JSON", "error page"],
    [" \n|", "INVALID_JSON", "empty"],
    ['{"error":{"code":404}}|', "FIELD_NOT_FOUND", '["error"]'],
    ['{"a":"b2s|', "INVALID_JSON", "cut off"],
    ['{"a":"b2s\\u00|', "INVALID_JSON", "cut off"],
    ['{"a":"b2s="|', "INVALID_JSON", "cut off"],
    ['{"a":"b2s="}|{}', "INVALID_JSON", "end of the document"],
    ['{"a":"b2s=",|}', "INVALID_JSON", "trailing comma"],
    ['{"b":|NaN}', "INVALID_JSON", "NaN"],
    ['{"b":-|Infinity}', "INVALID_JSON", "Infinity"],
    ["|```json", "INVALID_JSON", "Markdown"],
    ["|// note", "INVALID_JSON", "comments"],
    ["{|'a':''}", "INVALID_JSON", "double quotes"],
    ['{"a":"b2s=","\\u0061":|"eA"}', "DUPLICATE_FIELD", '"/a"'],
    ['{"a":|null}', "NOT_A_STRING", "null"],
    ['{"é":0,"a":|{"type":"Buffer"}}', "NOT_A_STRING", "an object"],
    ['{"a":|-1}', "NOT_A_STRING", "a number"],
    ['{"a":"b2|\ns="}', "INVALID_JSON", "escaped"],
    ['{"a":"b2|\x01s="}', "INVALID_JSON", "escaped"],
    ['{"a":"data:|\x01"}', "INVALID_JSON", "escaped"],
    ['{"a":"b2\\|x"}', "INVALID_JSON", "escape"],
    ['{"a":"b2\\u00|"}', "INVALID_JSON", "escape"],
    ['{"€":"😀","a":"Pz8\\/|!\\x"}', "INVALID_CHARACTER", '"!"'],
    ['{"a":"Pz8\\/|\\u00e9"}', "INVALID_CHARACTER", ""],
    ['{"a":"Pz8\\/Y|"}', "TRUNCATED_INPUT", ""],
    ['{"a":"data:text/plain|,hi"}', "INVALID_ENVELOPE", "not base64"],
    ['{"a":"data:text/plain|"}', "INVALID_ENVELOPE", ""],
  ];
  for (const row of rows) await assertRefuses(at("/a"), ...row);
  await assertRefuses(at("/a/b"), '{"a":{"b":"eA"},"a":|{}}', "DUPLICATE_FIELD");
  await assertRefuses(at("/a", MIME), '{"a":"b2|\x01s="}', "INVALID_JSON");
  await assertRefuses(at("/a", { afterPadding: "stop" }), '{"a":"b2s=|\x01"}', "INVALID_JSON");
  await assertRefuses(
    at("", { lastChunkHandling: "strict" }),
    '"\\/|\\u0052\\u003d="',
    "NONZERO_TRAILING_BITS",
  );
});

test("a document in another encoding gets the cause named", async () => {
  const read = (input) => streamOutcome(through([input], at("/a")()));
  assert.include((await read(utf16('{"a":""}', true))).message, "UTF-16");
  assert.include((await read(utf16('{"a":""}', false))).message, "UTF-16");
  assert.include(await read(latin1('{"caf\xe9":1,"a":""}')), { code: "INVALID_JSON", offset: 5 });
  assert.include(await read(latin1('{"a":""}\xe2\x82')), { code: "INVALID_JSON", offset: 8 });
  assert.include(await read(utf16('\ufeff{"a":"!"}', true)), {
    code: "INVALID_CHARACTER",
    offset: 14,
  });
});

test("JSON errors are instances of the exported classes", async () => {
  assert.instanceOf(await rejectionOf(through(['"!"'], at("")())), Base64Error);
  const error = await rejectionOf(through(["!"], at("")()));
  assert.instanceOf(error, JsonError);
  assert.instanceOf(error, SyntaxError);
});

test("nesting may reach 1,000 levels and no further", async () => {
  const nested = (depth) => [`{"a":"b2s","b":${"[".repeat(depth - 1)}${"]".repeat(depth - 1)}}`];
  assertSame(await through(nested(1000), at("/a")()), utf8("ok"));
  const outcome = await streamOutcome(through(nested(1001), at("/a")()));
  assertOutcome(outcome, { code: "LIMIT_EXCEEDED", offset: 15 + 999 });
});

test("a JSON field's bytes come long before its closing quote", async () => {
  const source = streamOfChunks(['{"a":"', ...repeat("QUJD".repeat(100), 1000)]);
  const reader = source.pipeThrough(at("/a")()).getReader();
  assertSame((await reader.read()).value, utf8("ABC".repeat(100)));
  assert.isBelow(source.record.pulls, 6);
  await reader.cancel();
});

long.testEachEngine("a large JSON field reads among large neighbours", async (engine) => {
  const bytes = randomBytes(200_000);
  const plain = naiveEncode(bytes);
  const neighbours = `"${"k".repeat(200_000)}":"${"é\\\\".repeat(100_000)}","n":${"1".repeat(200_000)}`;
  for (const content of [plain, plain.replaceAll("/", "\\/")]) {
    const document = utf8(`{${neighbours},"a":"${content}",${neighbours}}`);
    assertSame(await through(split(document, 65_536, 300_001), at("/a", { engine })()), bytes);
  }
});
