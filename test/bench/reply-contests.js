// Replies of the shapes that APIs send, against what a user would write instead.
import { JSONParser } from "@streamparser/json";
import {
  JsonFieldDecoderStream,
  JsonSequenceDecoderStream,
  parseJson,
  parseJsonSequence,
} from "base64-web-streams/json";
import { createParser } from "eventsource-parser";
import { fromUtf8, join, randomBytes, split } from "../support/data.js";
import { chunksOf } from "../support/streams.js";
import { piping, reading } from "./contestants.js";
import { fromBase64, toBase64, workload } from "./workloads.js";

export const REPLY_CONTESTS = {};

/** A chat API's audio delta: about 250 bytes of JSON around the field. */
const deltaOf = (data, index) => ({
  id: "chatcmpl-B9MBs8CjcvOU2jLn4n570S5qMJKcT",
  object: "chat.completion.chunk",
  created: 1_741_569_952 + index,
  model: "voice-preview-2026",
  choices: [{ index: 0, delta: { audio: { id: "audio_67ce3f", data } }, finish_reason: null }],
  sequence: index,
});
const POINTER = "/choices/0/delta/audio/data";
const audioOf = (text) => fromBase64(JSON.parse(text).choices[0].delta.audio.data);

/** One stream around a synchronous core, which is each rival's fastest form. */
function around(createCore) {
  let feed;
  return new TransformStream({
    start(controller) {
      feed = createCore((bytes) => controller.enqueue(bytes));
    },
    transform: (chunk) => feed(chunk),
  });
}

function eventsTo(onData) {
  const decoder = new TextDecoder();
  const parser = createParser({ onEvent: ({ data }) => onData(data) });
  return (chunk) => parser.feed(decoder.decode(chunk, { stream: true }));
}

function linesTo(onLine) {
  const decoder = new TextDecoder();
  let rest = "";
  return (chunk) => {
    const lines = (rest + decoder.decode(chunk, { stream: true })).split("\n");
    rest = lines.pop();
    for (const line of lines) onLine(line);
  };
}

function streamparserTo(path, emit) {
  const parser = new JSONParser({ paths: [path], keepStack: false, separator: "" });
  parser.onValue = ({ value }) => emit(fromBase64(value));
  return (chunk) => parser.write(chunk);
}

async function readEachDocument(body, read) {
  const chunks = [];
  for await (const { choices } of parseJsonSequence(body, { [POINTER]: read })) {
    chunks.push(...(choices[0].delta.audio.data ?? []));
  }
  return chunks;
}

const FRAMINGS = {
  events: { frame: (text) => `data: ${text}\n\n`, cut: eventsTo },
  lines: { frame: (text) => `${text}\n`, cut: linesTo },
};

for (const [framing, label, size] of [
  ["events", "510 B", 510],
  ["lines", "510 B", 510],
  ["events", "4 KiB", 4096],
  ["events", "64 KiB", 65_536],
]) {
  REPLY_CONTESTS[`${framing} of ${label}`] = () => {
    const { frame, cut } = FRAMINGS[framing];
    const { bytes, ragged } = workload(65_536);
    // Each piece ends in padding, as two in three do.
    const pieces = split(bytes, Math.floor((size - 250) / 4) * 3 - 1);
    const texts = pieces.map((piece, index) => JSON.stringify(deltaOf(toBase64(piece), index)));
    const input = ragged(texts.map(frame).join(""));
    const contestant = (create) => piping(input, bytes, create);
    const ours = (options) => contestant(() => new JsonSequenceDecoderStream(POINTER, options));
    return {
      ours: ours(),
      where: ours({ where: ({ event }) => event === undefined }),
      before: ours({ where: ({ before }) => before.id === "audio_67ce3f" }),
      parseJsonSequence: reading(input, bytes, readEachDocument),
      "JSON.parse": contestant(() => around((emit) => cut((text) => emit(audioOf(text))))),
      "@streamparser/json": contestant(() =>
        around((emit) => {
          const write = streamparserTo("$.choices.0.delta.audio.data", emit);
          return framing === "lines" ? write : cut(write);
        }),
      ),
    };
  };
}

/** Each pass is a document of its own. */
function documents(input, expected, process) {
  const { run, ...contestant } = reading(input, expected, process);
  return {
    ...contestant,
    async run(passes) {
      for (let pass = 0; pass < passes; pass++) await run(1);
    },
  };
}

REPLY_CONTESTS.metadata = () => {
  const bytes = randomBytes(30);
  const records = Array.from({ length: 25_000 }, (_, index) => ({
    id: index,
    name: `item ${index}`,
    score: (index * 7919) / 1000,
    tags: ["red", "ripe"],
    box: { x: index % 640, y: index % 480, isSeen: index % 3 === 0 },
  }));
  const text = JSON.stringify({ records, a: toBase64(bytes) });
  const input = { ...workload(65_536).ragged(text), size: text.length };
  const contestant = (process) => documents(input, bytes, process);
  return {
    field: contestant((body, read) => read(body.pipeThrough(new JsonFieldDecoderStream("/a")))),
    parseJson: contestant(async (body, read) => (await parseJson(body, { "/a": read })).a),
    "JSON.parse": contestant(async (body) => [
      fromBase64(JSON.parse(fromUtf8(join(await chunksOf(body)))).a),
    ]),
    "@streamparser/json": contestant((body, read) =>
      read(body.pipeThrough(around((emit) => streamparserTo("$.a", emit)))),
    ),
  };
};
