import { DataUrlDecoderStream, decodeDataUrl } from "base64-web-streams/data-url";
import { parseJson, parseJsonSequence } from "base64-web-streams/json";
import { assert } from "chai";
import fc from "fast-check";
import { assertReads, assertRefuses } from "../../support/at-every-split.js";
import { assertSame, outcomeOf, streamOutcome } from "../../support/checks.js";
import { everySplit, fromLatin1, randomBytes, SAVED_FORMS } from "../../support/data.js";
import { READERS } from "../../support/readers.js";
import { collect, readAll, streamOfChunks, through } from "../../support/streams.js";
import { test, testProperty } from "../registry.js";

const EMPTY = new Uint8Array(0);
const tokens = (...choices) =>
  fc.array(fc.constantFrom(...choices), { maxLength: 4 }).map((parts) => parts.join(""));

testProperty(
  "decodeDataUrl has the stream's results and errors",
  fc.asyncProperty(
    fc.constantFrom("data:a", " DATA:é/b", "data", "data:;c=d,e"),
    tokens(";base64,", ";base64,", ";base64", ",", "#"),
    tokens("QUJD", "QQ", "=", "%3D", "%", "\n", "#", "!"),
    fc.constantFrom(...Object.values(SAVED_FORMS)),
    async (start, header, body, save) => {
      const input = save(start + header + body);
      const stream = new DataUrlDecoderStream();
      const expected = await streamOutcome(through([input], stream));
      assert.deepEqual(
        outcomeOf(() => decodeDataUrl(input).bytes),
        expected,
      );
      if (expected.bytes) assert.equal(decodeDataUrl(input).mediaType, await stream.mediaType);
    },
  ),
  500,
);

test("decodeDataUrl reads a URL of several blocks", () => {
  const bytes = randomBytes(200_000);
  const decoded = decodeDataUrl(`data:image/png;base64,${btoa(fromLatin1(bytes))}`);
  assertSame(decoded.bytes, bytes);
  assert.equal(new Blob([decoded.bytes], { type: decoded.mediaType }).type, "image/png");
  assert.throws(() => decodeDataUrl(new URL("data:;base64,")), TypeError);
});

test("a bare data: is an empty file where the value is known to be whole", async () => {
  for (const save of Object.values(SAVED_FORMS)) {
    assert.deepEqual(decodeDataUrl(save("data:")), { mediaType: "", bytes: EMPTY });
  }
  await assertReads(() => READERS.JsonFieldDecoderStream({}, "/f"), '{"f":"data:"}', "");
  await assertReads(() => READERS.JsonSequenceDecoderStream({}, "/*"), '["data:","b2s="]', "ok");
  const handlers = { "/*": async (bytes, _, { mediaType }) => [mediaType, await readAll(bytes)] };
  const options = { where: ({ mediaType }) => mediaType !== undefined };
  const expected = [["", EMPTY], ["", EMPTY], "data", "data:a"];
  for (const chunks of everySplit('["data:","data\\u003a","data","data:a"]')) {
    assert.deepEqual(await parseJson(streamOfChunks(chunks), handlers, options), expected);
    const documents = parseJsonSequence(streamOfChunks(chunks), handlers, options);
    assert.deepEqual(await collect(documents), [expected]);
  }
});

test("a stream refuses a bare data:, and any longer header needs its comma", async () => {
  const code = "INVALID_ENVELOPE";
  await assertRefuses(
    READERS.DataUrlDecoderStream,
    "data:|",
    code,
    "cut short. If it is whole, it is an empty file",
  );
  const joined = () => READERS.JsonSequenceDecoderStream({ fields: "joined" }, "/0");
  await assertRefuses(joined, '["data:|"]', code, "cut short");
  for (const header of ["data: ", "data:;", "data:a/b", "data:;base64"]) {
    assert.include(
      outcomeOf(() => decodeDataUrl(header)),
      { code, offset: header.length },
    );
    await assertRefuses(() => READERS.JsonFieldDecoderStream({}, ""), `"${header}|"`, code);
  }
});
