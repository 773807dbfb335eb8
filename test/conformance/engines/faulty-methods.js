// Puts the faults of real runtimes in place of this runtime's own base64 methods.
import { Base64DecoderStream, Base64EncoderStream, decode, encode } from "base64-web-streams";
import { JsonFieldDecoderStream } from "base64-web-streams/json";
import { assert } from "chai";
import { assertOutcome, assertSame, outcomeOf } from "../../support/checks.js";
import { fromLatin1, latin1, randomBytes, split, utf8 } from "../../support/data.js";
import { naiveDecode, naiveEncode, naiveWrap } from "../../support/naive-codec.js";
import { through } from "../../support/streams.js";
import { test, testEachEngine } from "../registry.js";

const FOLDINGS = {
  vCard: { lineLength: 74, lineEnding: "\r\n " },
  LDIF: { lineLength: 75, lineEnding: "\n " },
  "75 columns": { lineLength: 75, lineEnding: "\n" },
  spaces: { lineLength: 76, lineEnding: " " },
};

/** Between them, these lengths and chunks end the bulk of a text at each place in a group. */
async function assertReadsFolded(engine, lengths) {
  for (const length of lengths) {
    const bytes = randomBytes(length);
    for (const [name, folding] of Object.entries(FOLDINGS)) {
      const text = naiveWrap(btoa(fromLatin1(bytes)), folding);
      assertSame(decode(text, { engine }), bytes, name);
      const chunks = split(utf8(text), 1001, 65_536);
      assertSame(await through(chunks, new Base64DecoderStream({ engine })), bytes, name);
      const field = new JsonFieldDecoderStream("", { engine });
      assertSame(await through([JSON.stringify(text)], field), bytes, name);
    }
  }
}

async function assertCodecIsRight() {
  await assertReadsFolded(undefined, [2997, 2998, 2999, 3000]);
  const clean = naiveEncode(randomBytes(150));
  for (const damage of ["", "Q", "Q   ", "QQ==", "QUJ\x7f", "QUJ\u0144"]) {
    for (const text of [damage + clean, clean + damage, clean + damage + clean]) {
      assertOutcome(
        outcomeOf(() => decode(text)),
        naiveDecode(text),
        text,
      );
    }
  }
  const bytes = randomBytes(1000);
  const resizable = new Uint8Array(new ArrayBuffer(bytes.length, { maxByteLength: 2000 }));
  resizable.set(bytes);
  for (const source of [bytes, resizable]) {
    assertSame(encode(source), naiveEncode(bytes));
    assertSame(await through([source], new Base64EncoderStream()), utf8(naiveEncode(bytes)));
  }
}

/** A proxy of a method has no `prototype` and prints as native code, as a built-in one does. */
const disguised = (method) =>
  new Proxy(() => {}, { apply: (_, receiver, given) => method.apply(receiver, given) });

/** Runs `use` with these members in place of the runtime's own. */
async function replacing(members, use) {
  const owners = { fromBase64: Uint8Array, Buffer: globalThis };
  const saved = Object.entries(members).map(([name, value]) => {
    const owner = owners[name] ?? Uint8Array.prototype;
    const descriptor = Object.getOwnPropertyDescriptor(owner, name);
    Object.defineProperty(owner, name, { value, configurable: true, writable: true });
    return () => (descriptor ? Object.defineProperty(owner, name, descriptor) : delete owner[name]);
  });
  try {
    await use();
  } finally {
    for (const restore of saved) restore();
  }
}

/** The three methods, right in every way except that decoding reads the text through `alter`. */
function methodsWith(alter = (text) => text) {
  function fromBase64(text) {
    const { bytes } = naiveDecode(alter(text.replace(/[\t\n\f\r ]/g, "")));
    if (!bytes) throw new SyntaxError("Not base64");
    return bytes;
  }
  function setFromBase64(text) {
    const bytes = fromBase64(text);
    this.set(bytes);
    return { read: text.length, written: bytes.length };
  }
  function toBase64() {
    return naiveEncode(this);
  }
  return { fromBase64, setFromBase64, toBase64 };
}

const mapMethods = (methods, change) =>
  Object.fromEntries(Object.entries(methods).map(([name, method]) => [name, change(method, name)]));

const throwingOver = (longest) =>
  mapMethods(
    methodsWith(),
    (method) =>
      function (text) {
        if ((text ?? this).length > longest) throw new RangeError("Out of memory");
        return method.call(this, text);
      },
  );

const encodingResizable = (encodeView) => ({
  toBase64() {
    return this.buffer.resizable ? encodeView() : naiveEncode(this);
  },
});

const FAULTS = {
  "drop a leftover character, as in Safari 18": methodsWith((text) =>
    text.length % 4 === 1 ? text.slice(0, -1) : text,
  ),
  "stop at padding": methodsWith((text) => text.replace(/(=+).*/, "$1")),
  "take DEL for a symbol": methodsWith((text) => text.replaceAll("\x7f", "A")),
  "read only the low byte of a character": methodsWith((text) => fromLatin1(latin1(text))),
  "refuse a resizable buffer, as in Chrome 140": encodingResizable(() => {
    throw new TypeError("The buffer is detached");
  }),
  "find a resizable buffer empty": encodingResizable(() => ""),
  "throw on long input": throwingOver(100),
  "miscount what they read, and write past a failure": {
    setFromBase64(text) {
      this.fill(0xff, 0, Math.floor(text.length * 0.75));
      return { ...methodsWith().setFromBase64.call(this, text), read: 0 };
    },
  },
};

testEachEngine("folded text decodes, as in a vCard or LDIF", (engine) =>
  assertReadsFolded(engine, [1000, 1001, 1002, 200_001]),
);

for (const [fault, methods] of Object.entries(FAULTS)) {
  test(`base64 methods that ${fault} change no result`, () =>
    replacing(mapMethods(methods, disguised), assertCodecIsRight));
}

test("a Buffer that throws, as in Deno 2.4, changes no result", () => {
  const refuse = () => {
    throw new DOMException("Failed to decode base64", "InvalidCharacterError");
  };
  const from = (...view) => ({
    write: refuse,
    toString: (encoding) =>
      encoding === "latin1" ? fromLatin1(new Uint8Array(...view)) : refuse(),
  });
  const Buffer = { prototype: { latin1Write() {} }, from };
  return replacing({ ...mapMethods(methodsWith(), () => undefined), Buffer }, assertCodecIsRight);
});

test("each built-in base64 method is used, and no polyfill of one", async () => {
  const polyfills = {
    "like core-js": (method) => Object.assign(method, { toString: () => "{ [native code] }" }),
    "with no prototype": (method) =>
      ({
        polyfill(...given) {
          return method.apply(this, given);
        },
      }).polyfill,
  };
  const names = Object.keys(methodsWith());
  for (const [kind, asPolyfill] of Object.entries(polyfills)) {
    for (const builtIn of names) {
      const used = new Set();
      const methods = mapMethods(methodsWith(), (method, name) =>
        (name === builtIn ? disguised : asPolyfill)(function (text) {
          if ((text ?? this).length > 100) used.add(name);
          return method.call(this, text);
        }),
      );
      await replacing(methods, () => {
        const bytes = randomBytes(300);
        for (const options of [undefined, {}]) assertSame(decode(encode(bytes), options), bytes);
      });
      assert.deepEqual([...used], [builtIn], kind);
    }
  }
});
