import { BLOCK_SIZE, type Bytes } from "./input.js";

let memory: Bytes | undefined;

/**
 * Room for a block and a carry. A copy through here is several times cheaper than a new buffer.
 * Every codec shares it, so each takes its bytes out before other code runs.
 */
export function scratch(): Bytes {
  memory ??= new Uint8Array(BLOCK_SIZE + 2);
  return memory;
}
