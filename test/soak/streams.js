import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { Base64DecoderStream, Base64EncoderStream, LineWrapStream } from "base64-web-streams";
import { JsonFieldDecoderStream } from "base64-web-streams/json";
import { callIn } from "../runtimes/index.js";
import { SCRIPT_RUNTIMES } from "../runtimes/processes.js";
import { assertSame } from "../support/checks.js";
import { randomBytes, split, utf8 } from "../support/data.js";
import { ENGINES } from "../support/engines.js";
import { forEachChunk, repeat, settle, streamOfChunks, through } from "../support/streams.js";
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

export const CHECKS = {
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
        reports.push(`${runtime} ${growth} MiB beyond a ${kind}`);
        assert.ok(isWhole && growth <= 4800, reports.join(", "));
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
