import { BASE64URL, Base64Error, decode, decodeText, encode } from "base64-web-streams";
import { assert } from "chai";
import fc from "fast-check";
import { thrownBy } from "../../support/checks.js";
import { fromLatin1, latin1, SAVED_FORMS } from "../../support/data.js";
import { test, testEachEngine, testProperty } from "../registry.js";

const wellFormed = fc
  .tuple(fc.constantFrom("", "\ufeff", "\ufeff\ufeff", "\ufffd"), fc.string({ unit: "binary" }))
  .map((parts) => parts.join(""));

testProperty(
  "decodeText reverses encode for every well-formed string",
  fc.property(wellFormed, (text) => {
    assert.equal(decodeText(encode(text)), text);
    assert.equal(decodeText(btoa(unescape(encodeURIComponent(text)))), text);
  }),
  500,
);

const edgeBytes = [
  0, 0x41, 0x80, 0x8f, 0x90, 0xa0, 0xbf, 0xc0, 0xc2, 0xe0, 0xed, 0xef, 0xf0, 0xf4, 0xff,
];

testProperty(
  "decodeText takes exactly the bytes that decodeURIComponent takes",
  fc.property(fc.array(fc.constantFrom(...edgeBytes), { maxLength: 5 }), (bytes) => {
    const base64 = btoa(fromLatin1(bytes));
    let expected;
    try {
      expected = decodeURIComponent(escape(fromLatin1(bytes)));
    } catch {
      const error = thrownBy(() => decodeText(base64));
      return assert.include(error, { code: "INVALID_UTF8", offset: base64.length });
    }
    assert.equal(decodeText(base64), expected);
  }),
  1000,
);

testEachEngine("decodeText takes decode's inputs and options, and has its errors", (engine) => {
  for (const save of Object.values(SAVED_FORMS)) {
    assert.equal(decodeText(save("Pz8_\r\nw6k\r\n"), { ...BASE64URL, engine }), "???é");
    const input = save("Y2Fm6Q==\r\n");
    const error = thrownBy(() => decodeText(input, { engine }));
    assert.instanceOf(error, Base64Error);
    assert.include(error, { code: "INVALID_UTF8", offset: input.length });
  }
  assert.include(
    thrownBy(() => decodeText("Pz8_", { engine })),
    { code: "INVALID_CHARACTER", offset: 3 },
  );
  assert.throws(() => decodeText(7), TypeError);
});

test("the advice for bytes that are not UTF-8 works", () => {
  const base64 = btoa("café");
  assert.match(thrownBy(() => decodeText(base64)).message, /use decode\..*TextDecoder/);
  assert.deepEqual(decode(base64), latin1("café"));
  assert.equal(new TextDecoder("latin1").decode(decode(base64)), "café");
});
