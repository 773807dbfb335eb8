// Runs in a process of its own, so that no earlier check's garbage is counted.
import process from "node:process";
import { Base64EncoderStream, streamOf } from "base64-web-streams";
import { forEachChunk, settle } from "../support/streams.js";
import { MEBIBYTE, peakMemory } from "./scale.js";

export default async function measure({ kind, size }) {
  const buffer = new Uint8Array(size).fill(1);
  const source = kind === "Blob" ? new Blob([buffer]) : buffer;
  const before = process.memoryUsage.rss() / MEBIBYTE;
  let length = 0;
  const peak = await peakMemory(process.pid, () =>
    forEachChunk(streamOf(source).pipeThrough(new Base64EncoderStream()), (chunk) => {
      length += chunk.length;
      return settle(1);
    }),
  );
  // Using the buffer here keeps it alive: freeing it would hide what the stream takes.
  return {
    growth: Math.round(peak - before),
    isWhole: length === Math.ceil(buffer.length / 3) * 4,
  };
}
