import { parseJson, parseJsonSequence } from "base64-web-streams/json";
import { assert } from "chai";
import { rejectionOf } from "../../../support/checks.js";
import { everySplit, utf8 } from "../../../support/data.js";
import { READERS } from "../../../support/readers.js";
import { collect, readAll, streamOfChunks, through } from "../../../support/streams.js";
import { test } from "../../registry.js";

const READINGS = [
  ...["JsonFieldDecoderStream", "JsonSequenceDecoderStream"].map(
    (reader) => (chunks, pointer, options) => through(chunks, READERS[reader](options, pointer)),
  ),
  (chunks, pointer, options) => parseJson(streamOfChunks(chunks), { [pointer]: readAll }, options),
  (chunks, pointer, options) =>
    collect(parseJsonSequence(streamOfChunks(chunks), { [pointer]: readAll }, options)),
];

test("an error about one field has its pointer, from all four readers and at every split", async () => {
  const pointer = "/a~1b/0";
  const rows = [
    ['{"a/b":["QU*D"]}', "INVALID_CHARACTER", pointer],
    ['{"a/b":["Q"]}', "TRUNCATED_INPUT", pointer],
    ['{"a/b":["data:,a"]}', "INVALID_ENVELOPE", pointer],
    ['{"a/b":["QUJDQUJD"]}', "LIMIT_EXCEEDED", pointer],
    ['{"a/b":[7]}', "NOT_A_STRING", pointer],
    ['{"a/b":["QUJD"],"a/b":[]}', "DUPLICATE_FIELD", "/a~1b"],
    ['{"a/b":[]}', "FIELD_NOT_FOUND", pointer],
    ['{"a/b":["QU\nD"]}', "INVALID_JSON"],
    ['{"a/b":["QU', "INVALID_JSON"],
  ];
  for (const [text, code, expected] of rows) {
    for (const chunks of everySplit(utf8(text))) {
      for (const read of READINGS) {
        const error = await rejectionOf(read(chunks, pointer, { maxFieldBytes: 4 }));
        assert.deepEqual([error.code, error.pointer], [code, expected], text);
        assert.equal("pointer" in error, expected !== undefined);
      }
    }
  }
});

test("the pointer is the field's own behind a wildcard, and absent if several are missing", async () => {
  const handlers = { "/a/*": readAll, "/b": readAll };
  const pointerIn = async (text, options) =>
    (await rejectionOf(parseJson(text, handlers, options))).pointer;
  const required = Object.keys(handlers);
  assert.equal(await pointerIn('{"a":["","!"]}'), "/a/1");
  assert.equal(await pointerIn(`{"b":"${" ".repeat(70_000)}"}`, { maxFieldBytes: 1 }), "/b");
  assert.equal(await pointerIn('{"b":""}', { required }), "/a/*");
  assert.isUndefined(await pointerIn("{}", { required }));
  assert.isUndefined(await pointerIn('{"a":["",""]}', { maxFields: 1 }));
});
