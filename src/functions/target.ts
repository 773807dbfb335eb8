// Checks on the buffer that a caller gives `encodeInto` or `decodeInto`.

import type { Chunk } from "../chunks/chunk.js";
import { tagOf } from "../utils/shapes.js";

export function checkTarget(target: Uint8Array): void {
  if (tagOf(target) !== "Uint8Array") {
    throw new TypeError(`target must be a Uint8Array, not ${tagOf(target)}`);
  }
}

export function checkRoom(target: Uint8Array, needed: number): number {
  if (needed <= target.length) return needed;
  throw new RangeError(`target has ${target.length} bytes, but ${needed} are needed`);
}

/** Copies a source that writing to `target` could overwrite before it has been read. */
export function apartFrom<Kind extends Chunk>(target: Uint8Array, source: Kind): Kind | Uint8Array {
  const overlaps =
    typeof source !== "string" &&
    source.buffer === target.buffer &&
    source.byteOffset < target.byteOffset + target.length &&
    target.byteOffset < source.byteOffset + source.length;
  return overlaps ? new Uint8Array(source) : source;
}

/** Browsers' `TextEncoder` refuses to write into a shared or resizable buffer. */
export function isOrdinary({ buffer }: Uint8Array): boolean {
  return buffer instanceof ArrayBuffer && !(buffer as { resizable?: boolean }).resizable;
}
