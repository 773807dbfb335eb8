import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { Base64DecoderStream, Base64EncoderStream, LineWrapStream } from "base64-web-streams";
import { JsonFieldDecoderStream } from "base64-web-streams/json";
import { assertSame } from "../support/checks.js";
import { randomBytes, split, utf8 } from "../support/data.js";
import { ENGINES } from "../support/engines.js";
import { callIn } from "../support/launchers/index.js";
import { SCRIPT_RUNTIMES } from "../support/launchers/processes.js";
import { forEachChunk, repeat, settle, streamOfChunks, through } from "../support/streams.js";
import { FRAMINGS } from "./framings.js";
import { GIBIBYTE, MEBIBYTE, numberedChunks, peakMemory } from "./scale.js";

async function roundTrip(size) {
  const { chunks, digest } = numberedChunks(size);
  const decoded = streamOfChunks(chunks)
    .pipeThrough(new Base64EncoderStream())
    .pipeThrough(new LineWrapStream())
    .pipeThrough(new Base64DecoderStream());
  const hash = createHash("sha256");
  let count = 0;
  const start = performance.now();
  const memory = await peakMemory(process.pid, () =>
    forEachChunk(decoded, (chunk) => {
      hash.update(chunk);
      // The pauses make the reader slower than the source.
      return ++count % 4 === 0 ? settle(1) : undefined;
    }),
  );
  assert.equal(hash.digest("hex"), digest());
  return { seconds: (performance.now() - start) / 1000, memory };
}

/** A fifth of the load, then all of it: memory must stay level, and time grow in step. */
const scales = (load, size) => async () => {
  const runs = [];
  for (const part of [size / 5, size]) {
    runs.push(
      await callIn("node-oldest", new URL("json-load.js", import.meta.url), { load, size: part }),
    );
    assert.equal(runs.at(-1).count, part);
  }
  const report = runs
    .map(({ seconds, memory }) => `${seconds.toFixed(1)} s at ${memory} MiB`)
    .join(" for a fifth, then ");
  assert.ok(runs[1].memory - runs[0].memory < (load === "empty fields" ? 128 : 48), report);
  assert.ok(runs[1].seconds < runs[0].seconds * 5 * 1.5, report);
  return report;
};

const JSON_LOADS = {
  "MiB in one event": 200,
  "small events": 1_000_000,
  "fields of 1 MiB, stored slowly": 500,
  "empty fields": 500_000,
};

/** A load and ten times that, in small chunks and as one chunk: time must grow in step. */
const isLinear = (framing) => async () => {
  const reports = [];
  for (const chunkSize of [1024, undefined]) {
    const probe = new URL("framings.js", import.meta.url);
    const [small, large] = await callIn("node-oldest", probe, { framing, chunkSize });
    const way = chunkSize ? "in chunks of 1 KiB" : "as one chunk";
    reports.push(`${small.toFixed(0)} ms, then ${large.toFixed(0)} ms ${way}`);
    assert.ok(large < small * 10 * 1.5, reports.join("; "));
  }
  return reports.join("; ");
};

export const CHECKS = {
  ...Object.fromEntries(
    Object.keys(FRAMINGS).map((framing) => [`50,000 and 500,000 ${framing}`, isLinear(framing)]),
  ),

  ...Object.fromEntries(
    Object.entries(JSON_LOADS).map(([load, size]) => [`${size} ${load}`, scales(load, size)]),
  ),

  async "512 MiB, then 5 GiB"() {
    const small = await roundTrip(512 * MEBIBYTE);
    const large = await roundTrip(5 * GIBIBYTE);
    const report = [small, large]
      .map(({ seconds, memory }) => `${seconds.toFixed(1)} s at ${memory} MiB`)
      .join(", then ");
    assert.ok(large.memory - small.memory < 48, report);
    assert.ok(large.seconds < small.seconds * 10 * 1.5, report);
    return report;
  },

  async "a source of 500 MiB, with a slow reader"() {
    const probe = new URL("large-source.js", import.meta.url);
    const reports = [];
    for (const runtime of SCRIPT_RUNTIMES) {
      for (const kind of ["buffer", "Blob"]) {
        const { growth, isWhole } = await callIn(runtime, probe, { kind, size: 500 * MEBIBYTE });
        // Bun lets garbage grow with the live heap, which the source is part of.
        const limit = runtime === "bun" ? 250 : 48;
        reports.push(`${runtime} ${growth} MiB beyond a ${kind}`);
        assert.ok(isWhole && growth <= limit, reports.join(", "));
      }
    }
    return reports.join(", ");
  },

  async "an error past 2^32"() {
    const lines = utf8(`${"QUJD".repeat(19)}\r\n`.repeat(1000));
    const symbols = utf8("QUJD".repeat(19_500));
    const times = Math.ceil(2 ** 32 / lines.length);
    const runs = [
      [new Base64DecoderStream(), [...repeat(lines, times), "QU!"]],
      [new JsonFieldDecoderStream(""), ['"', ...repeat(symbols, times), "Q!"]],
    ];
    const offset = times * lines.length + 2;
    for (const [decoder, chunks] of runs) {
      const reading = forEachChunk(streamOfChunks(chunks).pipeThrough(decoder), () => {});
      await assert.rejects(reading, { code: "INVALID_CHARACTER", offset });
    }
    return `offset ${offset}`;
  },

  async "1,000 streams at once"() {
    const engines = Object.values(ENGINES);
    const check = async (_, seed) => {
      const bytes = randomBytes(200_000 + seed, seed);
      const options = { engine: engines[seed % engines.length] };
      const stages = [
        new Base64EncoderStream(options),
        new LineWrapStream(),
        new Base64DecoderStream(options),
      ];
      assertSame(await through(split(bytes, 4000 + seed), ...stages), bytes);
    };
    await Promise.all(Array.from({ length: 1000 }, check));
    return `all correct, over ${engines.length} engines`;
  },
};
