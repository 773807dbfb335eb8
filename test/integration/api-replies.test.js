// The manual's table of APIs, tried on a mock that sends their shapes over a socket.
import { readFileSync } from "node:fs";
import { JsonSequenceDecoderStream, parseJsonSequence } from "base64-web-streams/json";
import { describe, expect, test } from "vitest";
import { assertSame } from "../support/checks.js";
import { join, randomBytes, split } from "../support/data.js";
import { withServer } from "../support/launchers/server.js";
import { collect, readAll } from "../support/streams.js";

const PIECES = split(Buffer.from(randomBytes(400_000)), 190);
const IMAGES = [300_001, 200_000].map((size) => Buffer.from(randomBytes(size, size)));
const base64 = (bytes) => bytes.toString("base64");

const unnamed = (documents) =>
  documents.map((one) => `data: ${JSON.stringify(one)}\r\n\r\n`).join("");
const named = (documents) =>
  documents.map((one) => `event: ${one.type}\ndata: ${JSON.stringify(one)}\n\n`).join("");

const candidate = (parts, finishReason) => ({ candidates: [{ content: { parts }, finishReason }] });
const GEMINI = {
  files: IMAGES,
  documents: [
    candidate([{ text: "Voilà" }]),
    ...IMAGES.map((image) =>
      candidate([{ inlineData: { mimeType: "image/png", data: base64(image) } }]),
    ),
  ],
  ending: candidate([], "STOP"),
  failure: candidate([], "IMAGE_SAFETY"),
};
const RESPONSES = {
  frame: named,
  ending: { type: "response.completed", response: { error: null } },
  failure: { type: "response.failed", response: { error: { code: "server_error" } } },
};

const LARGE = base64(Buffer.from(randomBytes(1_500_000)));
const PROGRAM_OUTPUT = { id: "po_1", type: "program_output", result: "Voilà: 42!" };

const REPLIES = {
  "OpenAI speech": {
    frame: unnamed,
    files: PIECES,
    documents: PIECES.map((piece) => ({ type: "speech.audio.delta", audio: base64(piece) })),
    ending: { type: "speech.audio.done", usage: {} },
    failure: { error: { message: "overloaded" } },
  },
  "OpenAI images": {
    frame: named,
    files: IMAGES,
    documents: [{ type: "image_generation.partial_image", b64_json: base64(IMAGES[0]) }],
    ending: { type: "image_generation.completed", b64_json: base64(IMAGES[1]) },
    failure: { type: "error", message: "refused" },
  },
  "OpenAI responses: audio": {
    ...RESPONSES,
    files: PIECES,
    documents: PIECES.flatMap((piece) => [
      { type: "response.audio.transcript.delta", delta: "Voilà!" },
      { type: "response.audio.delta", delta: base64(piece) },
    ]),
  },
  "OpenAI responses: images": {
    ...RESPONSES,
    files: IMAGES,
    documents: IMAGES.flatMap((image) =>
      [null, base64(image)].map((result) => ({
        type: `response.output_item.${result ? "done" : "added"}`,
        item: { id: "ig_1", type: "image_generation_call", result },
      })),
    ).concat(
      { type: "response.output_item.done", item: PROGRAM_OUTPUT },
      { type: "response.image_generation_call.partial_image", partial_image_b64: LARGE },
    ),
  },
  "Gemini with `alt=sse`": { ...GEMINI, frame: unnamed },
  "Gemini without it": { ...GEMINI, frame: (documents) => JSON.stringify(documents, null, 2) },
};

const MANUAL = readFileSync("docs/event-streams.md", "utf8");
const ROWS = /\| API .*\n.*\n((\|.*\n)+)/
  .exec(MANUAL)[1]
  .trim()
  .split("\n")
  .map((row) =>
    row
      .split(/(?<!\\)\|/)
      .slice(1, -1)
      .map((cell) => cell.trim().replaceAll("\\|", "|")),
  );

const evaluate = (cell) => (cell ? new Function(`return ${cell.slice(1, -1)}`)() : undefined);

test("every row has a reply to try", () => {
  expect(ROWS.map(([api]) => api)).toEqual(Object.keys(REPLIES));
});

test("the row for images also ends an edit, and no preview", () => {
  const endsWith = evaluate(ROWS.find(([api]) => api === "OpenAI images")[3]);
  const types = readFileSync("test/node_modules/openai/resources/images.d.ts", "utf8").match(
    /(?<=type: ')image_[\w.]+/g,
  );
  expect(types.filter((type) => endsWith({ type })).sort()).toEqual([
    "image_edit.completed",
    "image_generation.completed",
  ]);
});

/** Reads a reply by its row, with a small limit, and drops the fields that the manual's notes name. */
function readDropping(api, notePattern, documents, options) {
  const [, pointer, where, endsWith] = ROWS.find(([name]) => name === api).map(
    (cell, index) => index && evaluate(cell),
  );
  const dropped = MANUAL.match(notePattern).map((one) => [one, () => {}]);
  const handlers = { [pointer]: readAll, ...Object.fromEntries(dropped) };
  const settings = { where, endsWith, maxDocumentBytes: 2 ** 20, ...options };
  return collect(parseJsonSequence(REPLIES[api].frame(documents), handlers, settings));
}

test("the handlers that the notes advise keep OpenAI's other images out of the documents", async () => {
  const api = "OpenAI responses: images";
  const output = [{ type: "image_generation_call", result: LARGE }, PROGRAM_OUTPUT];
  const ending = { type: "response.completed", response: { output } };
  const read = (documents) =>
    readDropping(
      api,
      /(?<=`)\/(partial_image_b64|response\/output\/\*\/result)/g,
      [...documents, ending],
      { required: ["/item/result"] },
    );
  const { documents } = REPLIES[api];
  expect((await read(documents)).slice(-2)).toEqual([
    { type: "response.image_generation_call.partial_image" },
    { ...ending, response: { output: [{ type: "image_generation_call" }, PROGRAM_OUTPUT] } },
  ]);
  const reordered = {
    type: "response.output_item.done",
    item: { result: "QUJD", type: "image_generation_call" },
  };
  await expect(read([reordered])).rejects.toMatchObject({ code: "FIELD_NOT_FOUND" });
});

test("the handler that the notes advise drops Gemini's thoughtSignature", async () => {
  const reply = candidate([{ inlineData: { data: "QUJD" }, thoughtSignature: LARGE }], "STOP");
  expect(
    await readDropping("Gemini with `alt=sse`", /\/candidates\S*thoughtSignature/g, [reply]),
  ).toEqual([candidate([{ inlineData: { data: Uint8Array.of(65, 66, 67) } }], "STOP")]);
});

describe.for(ROWS)("%s", ([api, pointerCell, where, endsWith]) => {
  const { frame, files, documents, ending, failure } = REPLIES[api];
  const pointer = evaluate(pointerCell);
  const options = { where: evaluate(where), endsWith: evaluate(endsWith) };
  const readers = {
    pieces: (body) => readAll(body.pipeThrough(new JsonSequenceDecoderStream(pointer, options))),
    async files(body) {
      const saved = [];
      const save = (bytes) => saved[saved.push(readAll(bytes)) - 1];
      await collect(parseJsonSequence(body, { [pointer]: save }, options));
      return Promise.all(saved);
    },
  };
  const receive = (read, ...last) => {
    const serve = (_, response) => {
      for (const chunk of split(Buffer.from(frame([...documents, ...last])), 1400))
        response.write(chunk);
      response.end();
    };
    return withServer(serve, async (url) => read((await fetch(url)).body));
  };

  test("a whole reply gives its files, apart or joined", async () => {
    assertSame(
      (await receive(readers.files, ending)).map((file) => base64(Buffer.from(file))),
      files.map(base64),
    );
    assertSame(await receive(readers.pieces, ending), join(files));
  });

  test.for(Object.keys(readers))("as %s, a reply that fails or stops is an error", async (kind) => {
    await expect(receive(readers[kind])).rejects.toMatchObject({ code: "UNFINISHED" });
    const error = await receive(readers[kind], failure).catch((reason) => reason);
    expect([error.cause].flat().at(-1)).toEqual(failure);
  });
});
