import { codeAt } from "../engines/dialect.js";
import { BLOCK_SIZE, type Bytes, type Chunk, slice } from "./input.js";
import type { PlainDecoder } from "./plain-decoder.js";

/**
 * Decodes a chunk of any length, and returns the number of bytes. They go to `target` for as long
 * as they fit.
 */
export function decodeChunkInto(
  decoder: PlainDecoder,
  chunk: Chunk,
  isLast: boolean,
  target?: Uint8Array,
): number {
  let length = 0;
  for (let start = 0; start < chunk.length; start += BLOCK_SIZE) {
    decoder.read(slice(chunk, start, start + BLOCK_SIZE));
    if (isLast && start + BLOCK_SIZE >= chunk.length) decoder.read("");
    const bytes = decoder.borrow();
    if (target && length + bytes.length <= target.length) target.set(bytes, length);
    length += bytes.length;
  }
  return length;
}

/** Decodes a chunk of any length into a buffer of its own. */
export function decodeChunk(decoder: PlainDecoder, chunk: Chunk, isLast: boolean): Bytes {
  if (chunk.length <= BLOCK_SIZE) {
    if (chunk.length > 0) decoder.read(chunk);
    if (isLast) decoder.read("");
    return decoder.take();
  }
  // For a whole input with no whitespace this room is exact, which saves a copy. A chunk in the
  // middle may complete three carried symbols.
  let symbols = isLast ? chunk.length : chunk.length + 3;
  while (isLast && codeAt(chunk, symbols - 1) === "=".charCodeAt(0)) symbols--;
  const target = new Uint8Array(Math.floor((symbols * 3) / 4));
  const length = decodeChunkInto(decoder, chunk, isLast, target);
  return length === target.length ? target : target.slice(0, length);
}
