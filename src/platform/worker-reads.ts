// workerd gives a pipe its body in small reads, and charges mostly for each chunk that comes out.

import type { Chunk } from "../chunks/chunk.js";

interface WorkerGlobals {
  scheduler?: { wait?(milliseconds: number): Promise<void> };
}

/** Whether this is a Worker, and the chunk filled a read, so that more is probably waiting. */
export function isFullWorkerRead(chunk: Chunk): chunk is Uint8Array {
  const isFull = chunk.length === 4096 || chunk.length === 16_384;
  return isFull && typeof chunk !== "string" && !!(globalThis as WorkerGlobals).scheduler?.wait;
}

/** Resolves on the next turn of a Worker's event loop. Fake timers leave `scheduler` alone. */
export async function nextWorkerTurn(): Promise<void> {
  try {
    await (globalThis as WorkerGlobals).scheduler?.wait?.(0);
  } catch {
    // A Worker may not wait while it starts up.
  }
}
