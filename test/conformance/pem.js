import { PemDecoderStream } from "base64-web-streams/pem";
import { assert } from "chai";
import { assertReads, assertRefuses } from "../support/at-every-split.js";
import { assertSame, rejectionOf } from "../support/checks.js";
import { join, latin1, utf8, utf16 } from "../support/data.js";
import { pemMatchesOracle } from "../support/format-properties.js";
import { repeat, streamOfChunks, through } from "../support/streams.js";
import { test, testProperty } from "./registry.js";

const choosing = (options) => () => new PemDecoderStream(options);
const begin = (label = "KEY") => `-----BEGIN ${label}-----`;
const end = (label = "KEY") => `-----END ${label}-----`;
const block = (label, body) => `${begin(label)}\n${body}\n${end(label)}\n`;

testProperty("a PEM block decodes in any layout", pemMatchesOracle, 200);

test("PEM reads as people save and paste it", async () => {
  const texts = [
    `${begin()}\r\na2l3\r\naQ==\r\n${end()}\r\n`,
    `${begin()}\ra2l3aQ\r${end()}`,
    `key: >\n  ${begin()} \n  a2l3aQ==\n\n  ${end()}\nother: é\n`,
    `See the ${begin()} line:\n${block("KEY", "a2l3aQ==")}-- \nfooter\n${end("OF MAIL")}`,
    `${begin()} a2l3 aQ== ${end()}`,
    block(
      "KEY",
      "Proc-Type: 4,ENCRYPTED\r\nDEK-Info: DES-CBC,\r\n F8143EDE\r\n AB\r\n\r\n  a2l3aQ==",
    ),
    block("KEY", "Comment: no blank line\na2l3aQ=="),
    block("", "a2l3aQ=="),
    block("X9.42 DH-PARAMETERS", "a2l3aQ=="),
  ];
  for (const text of texts) await assertReads(choosing(), text, "kiwi");
  await assertReads(choosing(), `${begin()}\n${end()}`, "");
  const legacy = join([latin1("caf\xe9\n"), utf8(block("KEY", "b2s=")), latin1("\xe9")]);
  assertSame(await through([legacy], choosing()()), utf8("ok"));
});

test("label and index choose a PEM block", async () => {
  const bundle = `${block("KEY", "A-b: c\n\nYQ==")}${begin("CERT")} Yg== ${end("CERT")}\ufeff${block("CERT", "Yw==")}`;
  await assertReads(choosing({ label: "KEY" }), bundle, "a");
  await assertReads(choosing({ index: 1 }), bundle, "b");
  await assertReads(choosing({ label: "CERT", index: 1 }), bundle, "c");
  assert.throws(choosing({ index: -1 }), RangeError);
  assert.throws(choosing({ label: 1 }), TypeError);
  assert.throws(choosing("KEY"), TypeError);
});

test("a PEM text that is ambiguous or damaged gets a clear refusal", async () => {
  const one = block("KEY", "YQ==");
  const envelopes = [
    [{}, `${one}|${block("CERT", "Yg==")}`, '["KEY","CERT"]'],
    [{ label: "KEY" }, `${one}|${one}`, "index"],
    [{ label: "CERT" }, `${one}|`, '["KEY"]'],
    [{ index: 1 }, `${one}|`, "from 0"],
    [{}, "YQ==\n|", "no BEGIN"],
    [{}, `${begin()}\nYWJj\n|`, "cut short"],
    [{}, `${begin()}\nYWJj\n|-----END KEY--`, "END line"],
    [{}, `${begin()}\nYWJj\n|${one}`, "END line"],
    [{ index: 1 }, `${begin()}\nYWJj\n|${one}`, "END line"],
    [{}, `é\n${begin()}\nYWJj\n|${end("CERT")}`, 'began as "KEY"'],
    [{ index: 0 }, `----BEGIN KEY-----\nYWJj\n|${end()}\n${one}`, "BEGIN line"],
    [{}, `${begin()}\nA-b: c\n  YWJj\n|${end()}`, "blank line"],
    [{}, `${begin()}\nA-b: c\r\n  YWJj\r\n|YWJj\n${end()}`, "blank line"],
  ];
  for (const [options, text, words] of envelopes) {
    await assertRefuses(choosing(options), text, "INVALID_ENVELOPE", words);
  }
  await assertRefuses(choosing(), block("KEY", "YW|:j\nYWJj"), "INVALID_CHARACTER");
  await assertRefuses(choosing(), block("KEY", "YW|-j"), "INVALID_CHARACTER");
  await assertRefuses(choosing(), `${begin()}|\\nYQ==\\n${end()}`, "INVALID_CHARACTER", "JSON");
  await assertRefuses(choosing(), `${begin()}\nYWJjZ\n|${end()}`, "TRUNCATED_INPUT");
  assert.include((await rejectionOf(through([utf16(one, true)], choosing()()))).message, "UTF-16");
});

test("a PEM body streams before its line ends, after other lines of any length", async () => {
  const long = (text) => repeat(text.repeat(20_000), 20);
  const above = [...long("x-"), "\n", ...long(" "), `${begin()}\nComment: `, ...long("y"), "\n\n"];
  const source = streamOfChunks([...above, ...long("QUJD")]);
  const reader = source.pipeThrough(choosing()()).getReader();
  assertSame((await reader.read()).value, utf8("ABC".repeat(20_000)));
  assert.isBelow(source.record.pulls, above.length + 5);
  await reader.cancel();
});
