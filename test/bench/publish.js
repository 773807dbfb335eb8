// Writes the figures that users need into the README and the performance page.
import { readFile, writeFile } from "node:fs/promises";
import { bundleSize } from "../support/bundle-size.js";
import { markdownTable, RUNTIME_NAMES, wholeNumber } from "./markdown.js";
import { pacedWorkerTable } from "./paced-bodies/tables.js";
import {
  contestTable,
  NPM_STREAMS,
  overBestOf,
  pickedFilesTable,
  ratio,
  receivingTable,
  replyRows,
  SMALL_SOURCES,
} from "./tables.js";

const WAYS = {
  plain: "plain `pipeThrough`",
  ours: "with `streamOf`",
  whole: "holding the whole body",
};

const PEERS = [
  ["encode: the runtime's own function", "encode to bytes, 64 KiB", ratio("ours", "bare")],
  ["decode: the runtime's own function", "decode from bytes, 64 KiB", ratio("ours", "bare")],
  ["encode: the best npm stream", "encode against npm", overBestOf(NPM_STREAMS)],
  ["decode: the best npm stream", "decode against npm", overBestOf(NPM_STREAMS)],
  ["`encode` of 1 MiB: base64-js", "encode(), 1 MiB", ratio("ours", "base64-js")],
  ["`decode` of 1 MiB: base64-js", "decode(), 1 MiB", ratio("ours", "base64-js")],
];

const SIMD = [
  ["encode", "encode to bytes, 64 KiB", ratio("simd", "ours")],
  ["decode", "decode from bytes, 64 KiB", ratio("simd", "ours")],
];

const IMPORTS = [
  ["Base64EncoderStream"],
  ["Base64DecoderStream"],
  ["Base64EncoderStream, Base64DecoderStream"],
  ["streamOf"],
  ["withDrain"],
  ["jsonBody", "/json"],
  ["Uploads", "/json"],
  ["parseJson", "/json"],
  ["receiveJson", "/json"],
  ["parseJsonSequence", "/json"],
  ["JsonSequenceDecoderStream", "/json"],
  ["decodePem", "/pem"],
];

function realBodies(results, rows) {
  const runtimes = Object.keys(results);
  const cells = (work, way) =>
    runtimes
      .map((runtime) => results[runtime].realBodies[work]?.[way])
      .map((time) => (time ? wholeNumber(time) : ""));
  return markdownTable([
    ["Time in ms (lower is faster)", ...runtimes.map((runtime) => RUNTIME_NAMES[runtime])],
    ...rows.map(([label, work, way]) => [label, ...cells(work, way)]),
  ]);
}

const codecRows = (ways) =>
  ["encode", "decode"].flatMap((work) => ways.map((way) => [`${work}: ${WAYS[way]}`, work, way]));

/** The manual shows every work at one pace, and encoding at every pace. */
function pacedHeadline({ workerd }) {
  const paced = workerd.paced.filter(({ work, pace }) => work === "encode" || pace === "16 KiB");
  return pacedWorkerTable({ workerd: { paced } });
}

function uploadHeadline(results) {
  const browsers = Object.keys(results).filter((runtime) => results[runtime].pickedFiles);
  const cell = ({ error, time, memory, pause }) =>
    error
      ? "throws"
      : `${(time / 1000).toFixed(1)} s, ${wholeNumber(memory)} MB, ${wholeNumber(pause)} ms`;
  const row = (way) => [
    way,
    ...browsers.map((browser) => cell(results[browser].pickedFiles[`200 MB: ${way}`])),
  ];
  return markdownTable([
    [
      "200 MB upload: time, added memory, longest pause",
      ...browsers.map((browser) => RUNTIME_NAMES[browser]),
    ],
    ...["`send`", "`FileReader`"].map(row),
  ]);
}

async function sizes() {
  const row = async ([names, subpath]) => [
    `\`${names}\``,
    wholeNumber(await bundleSize(names, subpath)),
  ];
  return markdownTable([["Import", "Bytes"], ...(await Promise.all(IMPORTS.map(row)))]);
}

/** Each table replaces the one that follows the comment with its name. */
async function fill(path, tables) {
  const page = await readFile(path, "utf8");
  const filled = page.replace(
    /(<!-- bench: (\w+) -->\n\n)(\|.*\n)+/g,
    (_, mark, name) => mark + tables[name],
  );
  await writeFile(path, filled);
}

export async function publish(results) {
  const pauses = [
    ["longest pause: `streamOf(blob)`", "pause", "ours"],
    ["longest pause: `blob.stream()`", "pause", "plain"],
  ];
  const headline = realBodies(results, codecRows(Object.keys(WAYS)));
  const relative = (rows, who, other) =>
    contestTable(rows, results, `${who} speed relative to ${other} (higher is faster)`);
  await fill("README.md", { headline, upload: uploadHeadline(results) });
  await fill("docs/performance.md", {
    bodies: realBodies(results, [...codecRows(Object.keys(WAYS)), ...pauses]),
    paced: pacedHeadline(results),
    receiving: receivingTable(results),
    picked: pickedFilesTable(results),
    small: relative(
      SMALL_SOURCES.map((row) => row.slice(0, 3)),
      "Our",
      "the string",
    ),
    peers: relative(PEERS, "Our", "this"),
    simd: relative(SIMD, "`simdEngine()`'s", "the default engine"),
    replies: relative(replyRows("JSON.parse"), "Our", "`JSON.parse`"),
    size: await sizes(),
  });
}
