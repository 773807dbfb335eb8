import { type Bytes, copyOf } from "./chunk.js";

const encoder = /* @__PURE__ */ new TextEncoder();

/** Keeps a leading byte-order mark, which would otherwise vanish from the start of any chunk. */
const decoder = /* @__PURE__ */ new TextDecoder("utf-8", { ignoreBOM: true });

export function encodeUtf8(text: string): Bytes {
  return encoder.encode(text);
}

export function encodeUtf8Into(text: string, target: Uint8Array): void {
  encoder.encodeInto(text, target);
}

export function decodeUtf8(bytes: Uint8Array): string {
  try {
    return decoder.decode(bytes);
  } catch {
    // Browsers refuse a shared or resizable buffer, but not a copy of it.
    return decoder.decode(copyOf(bytes));
  }
}
