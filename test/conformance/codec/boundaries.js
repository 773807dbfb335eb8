// Inputs that sit on the limits inside the codec and its engines.
import {
  Base64Decoder,
  Base64Encoder,
  decode,
  decodeInto,
  LineWrapStream,
  MIME,
} from "base64-web-streams";
import { JsonFieldDecoderStream } from "base64-web-streams/json";
import { assert } from "chai";
import { assertOutcome, assertSame, outcomeOf } from "../../support/checks.js";
import {
  everyString,
  fromLatin1,
  fromUtf8,
  latin1,
  randomBytes,
  utf8,
} from "../../support/data.js";
import { naiveDecode, naiveEncode, naiveWrap } from "../../support/naive-codec.js";
import { decodeChunks, pushAll } from "../../support/properties/codec.js";
import { chunksOf, streamOfChunks, through } from "../../support/streams.js";
import { test, testEachEngine } from "../registry.js";

/** The codec cuts longer input into blocks of this size. */
const BLOCK_SIZE = 92_160;

test("a long chunk takes up where any short one left off", () => {
  const long = naiveEncode(randomBytes(108));
  const stopping = { afterPadding: "stop", invalidCharacters: "stop" };
  for (const short of everyString("/=\n!", 4)) {
    for (const options of [{}, { lastChunkHandling: "strict" }, MIME, stopping]) {
      const expected = naiveDecode(short + long, options);
      for (let cut = 1; cut <= short.length; cut++) {
        const chunks = [short.slice(0, cut), short.slice(cut) + long];
        assertOutcome(decodeChunks(chunks, options), expected, { chunks, options });
      }
    }
  }
});

test("once an option has ended a JSON field, its later chunks are ignored", async () => {
  const options = { afterPadding: "stop", invalidCharacters: "stop" };
  for (const stop of ["=", "!"]) {
    for (const rest of ["kiwi", "kiwi".repeat(50)]) {
      const chunks = [`"Zm8${stop}`, rest, '"'];
      assertSame(await through(chunks, new JsonFieldDecoderStream("", options)), utf8("fo"));
    }
  }
});

test("an input that ends at a block's edge has its last group checked", () => {
  for (const length of [BLOCK_SIZE - 1, BLOCK_SIZE, BLOCK_SIZE + 1, 2 * BLOCK_SIZE]) {
    for (const tail of ["Zm9v", "Zm9vYg", "Zm9vY", "Zm9vYg="]) {
      const { bytes, code } = naiveDecode(tail);
      const expected = code ? { code, offset: length } : { bytes };
      const text = tail.padStart(length);
      const target = new Uint8Array(4);
      const intoTarget = () => target.subarray(0, decodeInto(text, target));
      for (const call of [() => decode(text), intoTarget]) {
        assertOutcome(outcomeOf(call), expected, { length, tail });
      }
    }
  }
});

test("a target that fills up before the last block still learns the size needed", () => {
  const text = "kiwi".repeat(BLOCK_SIZE / 2) + " ".repeat(BLOCK_SIZE);
  const needed = 1.5 * BLOCK_SIZE;
  assert.throws(() => decodeInto(text, new Uint8Array(needed - 1)), RangeError, `${needed} are`);
});

test("an empty chunk does not end a decoder's message", () => {
  const chunks = ["Z", "", "m", new Uint8Array(0), "9", "", "v"];
  assertSame(pushAll(new Base64Decoder(), chunks), utf8("foo"));
});

test("a carry joins a chunk of about one block", () => {
  const bytes = randomBytes(BLOCK_SIZE + 3);
  for (const length of [BLOCK_SIZE + 1, BLOCK_SIZE + 2, BLOCK_SIZE + 3]) {
    const expected = btoa(fromLatin1(bytes.subarray(0, length)));
    const chunks = [bytes.subarray(0, 2), bytes.subarray(2, length)];
    assertSame(pushAll(new Base64Encoder({ output: "string" }), chunks), expected);
  }
});

test("the first and the last surrogate pair are rejoined across chunks", () => {
  for (const pair of ["\u{10000}", "\u{10ffff}"]) {
    assertSame(pushAll(new Base64Encoder(), pair.split("")), latin1(naiveEncode(utf8(pair))));
  }
});

testEachEngine(
  "long line endings, and lines that multiply a block, are written whole",
  (engine) => {
    const runs = [
      [600, { lineLength: 76, lineEnding: "0123456789abcdef" }],
      [600, { lineLength: 76, lineEnding: "0123456789abcdefg" }],
      [BLOCK_SIZE, { lineLength: 1, lineEnding: "\r\n  " }],
    ];
    for (const [length, options] of runs) {
      const bytes = randomBytes(length);
      const output = pushAll(new Base64Encoder({ ...options, engine }), [bytes]);
      assertSame(fromUtf8(output), naiveWrap(btoa(fromLatin1(bytes)), options));
    }
  },
);

test("an output of one over 2 MiB comes in two chunks", async () => {
  const wrapper = new LineWrapStream({ lineLength: 1, lineEnding: " ".repeat(2 ** 21 - 1) });
  const chunks = await chunksOf(streamOfChunks(["ab"]).pipeThrough(wrapper));
  assert.deepEqual(
    chunks.map(({ length }) => length),
    [2 ** 21, 1],
  );
});
