import type { Chunk } from "../../chunks/chunk.js";

/** Reads one format a block at a time, and writes the decoded bytes to its `Output`. */
export interface FormatReader {
  push(block: Chunk): void;
  finish(): void;
}
