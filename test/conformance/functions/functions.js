import {
  decode,
  decodedLength,
  decodeInto,
  encode,
  encodedLength,
  encodeInto,
  isBase64,
  MIME,
  maxDecodedLength,
  PEM,
} from "base64-web-streams";
import { assert } from "chai";
import { assertOutcome, assertSame, outcomeOf } from "../../support/checks.js";
import { everyString, fromUtf8, randomBytes, utf8 } from "../../support/data.js";
import { naiveDecode, naiveEncode } from "../../support/naive-codec.js";
import { test, testEachEngine } from "../registry.js";

testEachEngine("decodeInto needs exactly the room, and touches nothing else", (engine) => {
  for (const length of [0, 1, 2, 3, 500, 501, 502]) {
    const bytes = randomBytes(length);
    const text = naiveEncode(bytes, MIME);
    for (const room of [length, length + 5]) {
      const buffer = new Uint8Array(length + 16).fill(7);
      assert.equal(decodeInto(text, buffer.subarray(4, 4 + room), { engine }), length);
      assertSame(buffer, [...Array(4).fill(7), ...bytes, ...Array(12).fill(7)]);
    }
  }
});

test("a target that is too small is a RangeError with the size needed", () => {
  const target = new Uint8Array(3);
  assert.throws(() => decodeInto("a2l3aQ==", target), RangeError, "4 are needed");
  assert.throws(() => encodeInto("kiwi", target, PEM), RangeError, "9 are needed");
  assert.throws(() => encodeInto("kiwi", new Uint16Array(9)), TypeError, "Uint8Array");
  assert.throws(() => decodeInto("", []), TypeError, "Uint8Array");
});

testEachEngine("the source and the target may overlap", (engine) => {
  const bytes = randomBytes(300_000);
  const text = encode(bytes);
  const buffer = new Uint8Array(700_000);
  buffer.set(bytes);
  assert.equal(encodeInto(buffer.subarray(0, bytes.length), buffer, { engine }), text.length);
  assertSame(fromUtf8(buffer.subarray(0, text.length)), text);
  decodeInto(buffer.subarray(0, text.length), buffer.subarray(150_000), { engine });
  assertSame(buffer.subarray(150_000, 450_000), bytes);
});

testEachEngine("the target may be shared or resizable", (engine) => {
  const bytes = randomBytes(600);
  for (const buffer of [new SharedArrayBuffer(800), new ArrayBuffer(800, { maxByteLength: 900 })]) {
    const target = new Uint8Array(buffer);
    encodeInto(bytes, target, { engine });
    assertSame(target, utf8(naiveEncode(bytes)));
    assertSame(target.subarray(0, decodeInto(target, target, { engine })), bytes);
  }
});

test("decodedLength and isBase64 agree with the naive codec", () => {
  for (const text of everyString("Q= !", 5)) {
    for (const options of [{}, MIME]) {
      const expected = naiveDecode(text, options);
      assert.equal(isBase64(text, options), "bytes" in expected);
      const measured = outcomeOf(() => [decodedLength(text, options)]);
      assertOutcome(measured, expected.bytes ? { bytes: [expected.bytes.length] } : expected, text);
    }
  }
  assert.throws(() => isBase64(null), TypeError);
});

test("lengths are exact up to 2^53 - 1, and refused beyond it", () => {
  const limit = BigInt(Number.MAX_SAFE_INTEGER);
  const exactLength = (count, { omitPadding, lineLength, lineEnding, finalLineEnding }) => {
    const symbols = omitPadding ? (count * 4n + 2n) / 3n : ((count + 2n) / 3n) * 4n;
    if (!lineLength) return symbols;
    const endings = (symbols - 1n) / BigInt(lineLength) + (finalLineEnding ? 1n : 0n);
    return symbols + endings * BigInt(lineEnding.length);
  };
  for (const options of [
    {},
    { omitPadding: true },
    MIME,
    PEM,
    { lineLength: 1, lineEnding: "\n" },
  ]) {
    let largest = 1n;
    for (let step = 1n << 52n; step > 0n; step >>= 1n) {
      if (exactLength(largest + step, options) <= limit) largest += step;
    }
    for (let back = 0n; back < 120n; back++) {
      for (const count of [largest - back, 2n ** 32n + back]) {
        assert.equal(encodedLength(Number(count), options), Number(exactLength(count, options)));
      }
    }
    assert.throws(() => encodedLength(Number(largest + 1n), options), RangeError);
  }
  for (let back = 0n; back < 12n; back++) {
    for (const length of [back, limit - back]) {
      assert.equal(maxDecodedLength(Number(length)), Number((length * 3n) / 4n));
    }
  }
  for (const bad of [-1, 1.5, Number.NaN, Infinity, 2 ** 53, "4", undefined]) {
    assert.throws(() => encodedLength(bad), RangeError);
    assert.throws(() => maxDecodedLength(bad), RangeError);
  }
});

test("decode returns a buffer of exactly its bytes", () => {
  for (const length of [0, 1, 200, 69_120, 69_121, 300_001]) {
    for (const options of [{}, MIME]) {
      const bytes = randomBytes(length);
      const decoded = decode(encode(bytes, options));
      assertSame(decoded, bytes);
      assert.equal(decoded.buffer.byteLength, length);
    }
  }
});

test("a source that starts inside its target is read before it is overwritten", () => {
  const bytes = randomBytes(3000);
  const text = naiveEncode(bytes);
  for (const start of [1, 500, 3999]) {
    const memory = new Uint8Array(8000);
    memory.set(bytes, start);
    encodeInto(memory.subarray(start, start + bytes.length), memory.subarray(0, text.length));
    assertSame(memory.subarray(0, text.length), utf8(text), start);
  }
  const long = randomBytes(300_000);
  const memory = new Uint8Array(400_001);
  memory.set(long, 1);
  encodeInto(memory.subarray(1, 300_001), memory);
  assertSame(memory.subarray(0, 400_000), utf8(naiveEncode(long)));
});
