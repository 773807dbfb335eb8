import { BLOCK_SIZE, type Bytes, concatenate } from "./input.js";

/** Where a block is copied to. At an odd address, some processors copy ten times as slowly. */
const BLOCK_START = 2048;

let memory: Bytes | undefined;

/**
 * Room for a block and a carry. A copy through here is several times cheaper than a new buffer.
 * Every codec shares it, so each takes its bytes out before other code runs.
 */
export function scratch(): Bytes {
  memory ??= new Uint8Array(BLOCK_START + BLOCK_SIZE);
  return memory;
}

/**
 * The carry and the bytes in one piece, until another codec runs. Encoding them apart would give a
 * string in two pieces, and its first use would then copy it at a far higher cost.
 */
export function afterCarry(carry: number[], bytes: Uint8Array): Uint8Array {
  if (bytes.length > BLOCK_SIZE) return concatenate(carry, bytes);
  return concatenate(
    carry,
    bytes,
    scratch().subarray(BLOCK_START - carry.length, BLOCK_START + bytes.length),
  );
}
