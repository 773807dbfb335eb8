// Writes the figures that users need into the README and the performance page.
import { readFile, writeFile } from "node:fs/promises";
import { bundleSize } from "../support/bundle-size.js";
import { markdownTable, RUNTIME_NAMES, wholeNumber } from "./markdown.js";
import { contestTable, NPM_STREAMS, overBestOf, ratio, replyRows } from "./tables.js";

const WAYS = { ours: "`streamOf`", plain: "`pipeThrough` alone", whole: "holding the whole body" };

const PEERS = [
  ["encode: the runtime's own call", "encode to bytes, 64 KiB", ratio("ours", "bare")],
  ["decode: the runtime's own call", "decode from bytes, 64 KiB", ratio("ours", "bare")],
  ["encode: the best npm stream", "encode against npm", overBestOf(NPM_STREAMS)],
  ["decode: the best npm stream", "decode against npm", overBestOf(NPM_STREAMS)],
  ["`encode` of 1 MiB: base64-js", "encode(), 1 MiB", ratio("ours", "base64-js")],
  ["`decode` of 1 MiB: base64-js", "decode(), 1 MiB", ratio("ours", "base64-js")],
  ["encode: `simdEngine()`", "encode to bytes, 64 KiB", ratio("ours", "simd")],
  ["decode: `simdEngine()`", "decode from bytes, 64 KiB", ratio("ours", "simd")],
];

const IMPORTS = [
  ["Base64EncoderStream"],
  ["Base64DecoderStream"],
  ["Base64EncoderStream, Base64DecoderStream"],
  ["streamOf"],
  ["jsonBody", "/json"],
  ["Uploads", "/json"],
  ["parseJson", "/json"],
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
    ["96 MiB, in ms", ...runtimes.map((runtime) => RUNTIME_NAMES[runtime])],
    ...rows.map(([label, work, way]) => [label, ...cells(work, way)]),
  ]);
}

const codecRows = (ways) =>
  ["encode", "decode"].flatMap((work) => ways.map((way) => [`${work}: ${WAYS[way]}`, work, way]));

function workerJson({ realBodies: times }) {
  const row = (work) => [
    `\`${work}\``,
    wholeNumber(times[work].ours),
    wholeNumber(times[work].whole),
  ];
  const works = ["jsonBody", "JsonFieldDecoderStream", "parseJson"];
  return markdownTable([["workerd's CPU, in ms", "streamed", WAYS.whole], ...works.map(row)]);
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
  await fill("README.md", { headline: realBodies(results, codecRows(Object.keys(WAYS))) });
  await fill("docs/performance.md", {
    bodies: realBodies(results, [...codecRows(Object.keys(WAYS)), ...pauses]),
    json: workerJson(results.workerd),
    peers: contestTable(PEERS, results, "Our speed, times that of"),
    replies: contestTable(replyRows("JSON.parse"), results, "Times `JSON.parse`"),
    streamparser: contestTable(
      replyRows("@streamparser/json"),
      results,
      "Times @streamparser/json",
    ),
    size: await sizes(),
  });
}
