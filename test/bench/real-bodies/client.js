// Runs in each runtime that fetches its body.
import { Base64DecoderStream, Base64EncoderStream, streamOf } from "base64-web-streams";
import { join } from "../../support/data.js";
import { forEachChunk, settle } from "../../support/streams.js";
import { inTurns, longestPause } from "../measure.js";
import { BARE_DECODE, BARE_ENCODE } from "../workloads.js";

const WORKS = {
  encode: { input: "bytes", output: "text", Stream: Base64EncoderStream, call: BARE_ENCODE.bytes },
  decode: { input: "text", output: "bytes", Stream: Base64DecoderStream, call: BARE_DECODE.bytes },
};

const WAYS = {
  ours: ({ body }, { Stream }, visit) =>
    forEachChunk(streamOf(body).pipeThrough(new Stream()), visit),
  plain: ({ body }, { Stream }, visit) => forEachChunk(body.pipeThrough(new Stream()), visit),
  whole: async (response, { call }, visit) =>
    visit(call(new Uint8Array(await response.arrayBuffer()))),
};

/** Checks what `run` gives its visitor, and returns a function that runs it again. */
async function checked(run, expected) {
  const chunks = [];
  await run((chunk) => chunks.push(chunk));
  const output = join(chunks.splice(0));
  const { length } = output;
  const digest = new Uint8Array(await crypto.subtle.digest("SHA-256", output));
  const hex = Array.from(digest, (byte) => byte.toString(16).padStart(2, "0")).join("");
  if (hex !== expected) throw new Error("The output is wrong");
  return async () => {
    let total = 0;
    await run((chunk) => (total += chunk.length));
    if (total !== length) throw new Error("The output has the wrong length");
  };
}

async function duration(run) {
  const start = performance.now();
  await run();
  return performance.now() - start;
}

async function compare(ways, runnerFor, digest, rounds, measure) {
  const runs = {};
  for (const way of ways) runs[way] = await checked(runnerFor(way), digest);
  return inTurns(ways, rounds, (way) => settle(100).then(() => measure(runs[way])));
}

export default async function measure({ url, rounds, digests, isPage }) {
  const results = {};
  for (const [name, work] of Object.entries(WORKS)) {
    const runnerFor = (way) => async (visit) =>
      WAYS[way](await fetch(`${url}/${work.input}`), work, visit);
    results[name] = await compare(
      Object.keys(WAYS),
      runnerFor,
      digests[work.output],
      rounds,
      duration,
    );
  }
  if (isPage) {
    const blob = await (await fetch(`${url}/bytes`)).blob();
    const runnerFor = (way) => (visit) =>
      WAYS[way]({ body: way === "ours" ? blob : blob.stream() }, WORKS.encode, visit);
    results.pause = await compare(["ours", "plain"], runnerFor, digests.text, rounds, longestPause);
  }
  return results;
}
