import type { Chunk } from "../../chunks/chunk.js";

/** Reads an input a block at a time, and writes its bytes to the `Output` that it was given. */
export interface FormatReader {
  push(block: Chunk): void;
  finish(): void;
}
