import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { randomBytes } from "../support/data.js";

export const MEBIBYTE = 2 ** 20;
export const GIBIBYTE = 2 ** 30;

/** A flag for Node. */
export const REPORT_MEMORY = `--import=${new URL("report-memory.js", import.meta.url)}`;

const CHUNK_SIZE = 65_536;
const PATTERN = randomBytes(CHUNK_SIZE);

/** `size` bytes in new, numbered chunks. `digest()` gives the SHA-256 of those made so far. */
export function numberedChunks(size) {
  const hash = createHash("sha256");
  const chunks = (function* () {
    for (let start = 0; start < size; start += CHUNK_SIZE) {
      const chunk = PATTERN.slice();
      new DataView(chunk.buffer).setFloat64(0, start);
      hash.update(chunk);
      yield chunk;
    }
  })();
  return { chunks, digest: () => hash.digest("hex") };
}

/** The highest resident memory of a process, in MiB, sampled while `work` runs. */
export async function peakMemory(pid, work) {
  const sample = () =>
    pid === process.pid
      ? process.memoryUsage.rss() / MEBIBYTE
      : Number(execFileSync("ps", ["-o", "rss=", "-p", String(pid)])) / 1024;
  let peak = 0;
  const timer = setInterval(() => {
    peak = Math.max(peak, sample());
  }, 100);
  try {
    await work();
    return Math.round(Math.max(peak, sample()));
  } finally {
    clearInterval(timer);
  }
}

/** This process's highest resident memory so far, in MiB. */
export function ownPeakMemory() {
  if (process.platform !== "linux") return process.resourceUsage().maxRSS >> 10;
  // On Linux, a process inherits its parent's `maxRSS`.
  return /VmHWM:\s*(\d+)/.exec(readFileSync("/proc/self/status", "utf8"))[1] >> 10;
}
