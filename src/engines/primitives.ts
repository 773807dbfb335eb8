import type { Bytes } from "../chunks/chunk.js";
import { decodeAscii } from "../chunks/utf8.js";
import { asNodeBuffer, hasNodeBuffer } from "../platform/node-buffer.js";

/** The base64 methods of `Uint8Array`, which TypeScript's oldest supported library lacks. */
export interface Base64Array extends Uint8Array {
  toBase64(options?: { alphabet: string }): string;
  setFromBase64(text: string, options?: { alphabet: string | undefined }): { written: number };
}

export interface Base64ArrayConstructor extends Uint8ArrayConstructor {
  fromBase64(text: string): Bytes;
}

export function hasBase64Methods(): boolean {
  return "toBase64" in Uint8Array.prototype;
}

export function hasPrimitive(): boolean {
  return hasBase64Methods() || hasNodeBuffer();
}

/** Bytes beyond ASCII give some characters beyond it. `Buffer` is faster, as it checks nothing. */
export function textOfAscii(bytes: Uint8Array): string {
  return hasNodeBuffer() ? asNodeBuffer(bytes).toString("latin1") : decodeAscii(bytes);
}
