// Properties of `where`, `Field`, `maxFieldBytes`, `endsWith` and `isError`, against JSON.parse.
import { JsonSequenceDecoderStream, parseJsonSequence } from "base64-web-streams/json";
import { assert } from "chai";
import fc from "fast-check";
import { decodeWith, sameWhenSplit } from "../at-every-split.js";
import { assertOutcome, refusal } from "../checks.js";
import { join, SAVED_FORMS } from "../data.js";
import { naiveDecode, naiveEncode } from "../naive-codec.js";
import { collect, readAll, streamOfChunks } from "../streams.js";
import { chunkSizes, damage, savedForm } from "./codec.js";

const file = fc
  .tuple(fc.constantFrom("", "data:image/png;base64,", "DATA:;base64,"), fc.uint8Array())
  .map(([prefix, bytes]) => prefix + naiveEncode(bytes));
const other = fc.oneof(
  fc.constantFrom("d", "data", "data:text/plain,é", "https://example.com/", 'd"\n😀'),
  fc.jsonValue({ maxDepth: 1 }),
);

/** Text and files share the keys `a` and `b`. Each is told by the member before it. */
const member = (key) =>
  fc.oneof(
    file.map((value) => ({ [`${key} is`]: "file", [key]: value })),
    other.map((value) => ({ [`${key} is`]: "other", [key]: value })),
  );
const part = fc.tuple(member("a"), member("b")).map(([first, second]) => ({ ...first, ...second }));
const document = fc.record({
  state: fc.constantFrom("on", "on", "on", "on", "done", "done", "failed"),
  parts: fc.array(part, { maxLength: 2 }),
});

const FRAMINGS = {
  events: (text) => `data: ${text}\n\n`,
  "named events": (text) => `event: piece\r\ndata: ${text}\r\n\r\n`,
  lines: (text) => `${text}\n`,
};

const POINTER = "/parts/*/*";
const RULES = {
  where: ({ pointer, before }) => before[`${pointer.split("/").at(-1)} is`] === "file",
  endsWith: (given) => given?.state === "done",
  isError: (given) => given?.state === "failed",
};

const describe = ({ pointer, before, mediaType, event }, bytes) =>
  JSON.stringify([pointer, before, mediaType, event, String(bytes)]);

/** The documents with their fields described, and the fields' bytes; or else an error's code. */
function expectedOf(texts, event, maxFieldBytes) {
  const documents = texts.map((text) => JSON.parse(text));
  const pieces = [];
  for (const { state, parts } of documents) {
    for (const [index, members] of parts.entries()) {
      const before = {};
      for (const [key, value] of Object.entries(members)) {
        const isFile = before[`${key} is`] === "file";
        if (isFile) {
          const [, mediaType, content] = /^(?:data:(.*);base64,)?(.*)$/i.exec(value);
          const { bytes } = naiveDecode(content);
          if (bytes.length > maxFieldBytes) return { code: "LIMIT_EXCEEDED" };
          pieces.push(bytes);
          members[key] = describe(
            { pointer: `/parts/${index}/${key}`, before, mediaType, event },
            bytes,
          );
        }
        before[key] = isFile ? "" : value;
      }
    }
    if (state === "failed") return { code: "REMOTE_ERROR" };
  }
  return documents.some(RULES.endsWith) ? { documents, pieces } : { code: "UNFINISHED" };
}

export const repliesMatchJsonParse = fc.asyncProperty(
  fc.array(document, { maxLength: 3 }),
  fc.constantFrom(...Object.keys(FRAMINGS)),
  fc.boolean(),
  fc.oneof(fc.constant(undefined), fc.nat(12)),
  fc.tuple(damage([...'"\\{}[]:,\n\x01!=d', "error:", "\n{"]), fc.nat(300)),
  savedForm,
  chunkSizes,
  async (documents, framing, escapes, maxFieldBytes, [damaged, maxDocumentBytes], form, sizes) => {
    const texts = documents
      .map((value) => JSON.stringify(value))
      .map((text) => (escapes ? text.replaceAll(':"d', ':"\\u0064').replaceAll("/", "\\/") : text));
    const text = texts.map(FRAMINGS[framing]).join("");
    const handlers = {
      [POINTER]: async (bytes, _, field) => describe(field, await readAll(bytes)),
    };
    const readers = (options) => [
      (chunks) =>
        collect(parseJsonSequence(streamOfChunks(chunks), handlers, options)).then(
          (all) => ({ bytes: JSON.stringify(all) }),
          refusal,
        ),
      decodeWith(() => new JsonSequenceDecoderStream(POINTER, { ...options, fields: "separate" })),
    ];
    const read = (given, options) =>
      Promise.all(
        readers(options).map((one) => sameWhenSplit(SAVED_FORMS[form](given), sizes, one)),
      );

    const [parsed, streamed] = await read(text, { ...RULES, maxFieldBytes });
    const expected = expectedOf(
      texts,
      framing === "named events" ? "piece" : undefined,
      maxFieldBytes,
    );
    assert.equal(parsed.code, expected.code);
    if (expected.code) assertOutcome(streamed, parsed);
    else assertOutcome(parsed, { bytes: JSON.stringify(expected.documents) });
    if (expected.pieces?.length === 0) assert.equal(streamed.code, "FIELD_NOT_FOUND");
    else if (expected.pieces) assertOutcome(streamed, { bytes: join(expected.pieces) });

    await read(damaged(text), { ...RULES, maxFieldBytes, maxDocumentBytes });
  },
);

const report = fc.constantFrom(
  ...["null", "false", "true", "0", "-0.0e3", "0.01", "10", '""', '" "', '"error"', '"errors"'],
  ...['"\\u0065rr\\u006Fr"', "[]", "[ ]", "[0]", "{}", "{\t}", '{"error":1}'],
);

export const errorsAreToldAsAfterJsonParse = fc.asyncProperty(
  fc.array(fc.tuple(fc.constantFrom("error", "\\u0065rror", "type", "errors", "other"), report)),
  fc.constantFrom("", " "),
  chunkSizes,
  async (members, space, sizes) => {
    const written = members.map(([key, value]) => `"${key}":${space}${value}${space}`);
    const text = `{${[...written, '"a":""']}}`;
    const { error, type } = JSON.parse(text);
    const isError = type === "error" || (!!error && !["[]", "{}"].includes(JSON.stringify(error)));
    const read = decodeWith(() => new JsonSequenceDecoderStream("/a"));
    assert.equal(
      (await sameWhenSplit(text, sizes, read)).code,
      isError ? "REMOTE_ERROR" : undefined,
    );
  },
);
