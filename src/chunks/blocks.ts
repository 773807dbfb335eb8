import { type Chunk, slice } from "./chunk.js";

/**
 * The most that is converted in one step, a multiple of both 3 and 4. The base64 of 64 KiB fits in
 * it. Its own base64 stays under 128 KiB, from where V8 maps fresh pages for each string, at up to
 * three times the cost.
 */
export const BLOCK_SIZE = 92_160;

/** Cuts a chunk, without a copy. No block is empty. */
export function blocksOf<Kind extends Chunk>(chunk: Kind, size = BLOCK_SIZE): Kind[] {
  if (chunk.length <= size) return chunk.length > 0 ? [chunk] : [];
  const count = Math.ceil(chunk.length / size);
  return Array.from({ length: count }, (_, index) =>
    slice(chunk, index * size, (index + 1) * size),
  );
}
