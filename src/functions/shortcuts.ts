// With no options, a whole input can go to the runtime in one call. For a short one, that is faster
// than setting up a codec. Each shortcut gives `undefined` to leave the input to the codec.

import { BLOCK_SIZE } from "../chunks/blocks.js";
import type { Bytes, Chunk } from "../chunks/chunk.js";
import { STANDARD_ALPHABETS } from "../engines/alphabet.js";
import { encodeNatively } from "../engines/native-encoder.js";
import { type Base64ArrayConstructor, canUseFromBase64 } from "../platform/base64-methods.js";

export function encodeDirectly(data: Chunk): string | undefined {
  if (typeof data === "string" || data.length > BLOCK_SIZE) return undefined;
  return encodeNatively(data, STANDARD_ALPHABETS.base64);
}

/**
 * A runtime may be lenient about padding, as in `QQ=A`. So its result counts only if it has the
 * length that a text of only symbols and final `=` must give.
 */
export function decodeDirectly(text: Chunk): Bytes | undefined {
  if (typeof text !== "string" || text.length % 4 !== 0 || !canUseFromBase64()) return undefined;
  // Wrapped text would fail the check, and be decoded twice.
  if (text.includes("\n")) return undefined;
  const padding = text.endsWith("==") ? 2 : text.endsWith("=") ? 1 : 0;
  try {
    const bytes = (Uint8Array as Base64ArrayConstructor).fromBase64(text);
    return bytes.length === (text.length / 4) * 3 - padding ? bytes : undefined;
  } catch {
    return undefined;
  }
}
