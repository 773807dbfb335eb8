import { utf8Decoder } from "../engines/utf8.js";

export { utf8Encoder } from "../engines/utf8.js";

/** Decodes a caller's bytes. Browsers refuse a shared or resizable buffer, but not a copy of it. */
export function decodeUtf8(bytes: Uint8Array): string {
  try {
    return utf8Decoder.decode(bytes);
  } catch {
    return utf8Decoder.decode(new Uint8Array(bytes));
  }
}
