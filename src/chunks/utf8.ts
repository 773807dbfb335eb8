import { requireGlobal } from "../platform/globals.js";
import { asNodeBuffer, hasNodeBuffer } from "../platform/node-buffer.js";
import { blocksOf } from "./blocks.js";
import { type Bytes, copyOf } from "./chunk.js";

let encoder: TextEncoder | undefined;
let decoder: TextDecoder | undefined;

function textEncoder(): TextEncoder {
  encoder ??= new (requireGlobal("TextEncoder"))();
  return encoder;
}

export function encodeUtf8(text: string): Bytes {
  return text ? textEncoder().encode(text) : new Uint8Array(0);
}

export function encodeUtf8Into(text: string, target: Uint8Array): void {
  textEncoder().encodeInto(text, target);
}

export function decodeUtf8(bytes: Uint8Array): string {
  // A leading byte-order mark would otherwise vanish from the start of any chunk.
  decoder ??= new (requireGlobal("TextDecoder"))("utf-8", { ignoreBOM: true });
  try {
    return decoder.decode(bytes);
  } catch {
    // Browsers refuse a shared or resizable buffer, but not a copy of it.
    return decoder.decode(copyOf(bytes));
  }
}

/** As `decodeUtf8`, but it can do without `TextDecoder`. */
export function decodeAscii(bytes: Uint8Array): string {
  if (globalThis.TextDecoder) return decodeUtf8(bytes);
  return blocksOf(bytes, 4096)
    .map((part) => String.fromCharCode(...part))
    .join("");
}

/**
 * As `decodeAscii`, and faster where there is a `Buffer`, which checks nothing. A byte beyond ASCII
 * gives some character beyond ASCII, so it can never pass for base64.
 */
export function textOfAscii(bytes: Uint8Array): string {
  return hasNodeBuffer() ? asNodeBuffer(bytes).toString("latin1") : decodeAscii(bytes);
}
