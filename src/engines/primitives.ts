import type { Bytes } from "../chunks/chunk.js";
import { decodeAscii } from "../chunks/utf8.js";

/** The base64 methods of `Uint8Array`, which TypeScript's oldest supported library lacks. */
export interface Base64Array extends Uint8Array {
  toBase64(options?: { alphabet: string }): string;
  setFromBase64(text: string, options?: { alphabet: string | undefined }): { written: number };
}

export interface Base64ArrayConstructor extends Uint8ArrayConstructor {
  fromBase64(text: string): Bytes;
}

interface NodeBuffer {
  toString(encoding: "base64" | "base64url" | "latin1"): string;
  write(text: string, encoding: "base64"): number;
}

interface NodeGlobals {
  Buffer: {
    prototype: { latin1Write?: unknown };
    from(buffer: ArrayBufferLike, offset: number, length: number): NodeBuffer;
  };
}

export function hasBase64Methods(): boolean {
  return "toBase64" in Uint8Array.prototype;
}

/** Bundlers' stand-ins for `Buffer` are slower than our own code. They lack `latin1Write`. */
function hasNodeBuffer(): boolean {
  return !!(globalThis as Partial<NodeGlobals>).Buffer?.prototype.latin1Write;
}

export function hasPrimitive(): boolean {
  return hasBase64Methods() || hasNodeBuffer();
}

/** Bytes beyond ASCII give some characters beyond it. `Buffer` is faster, as it checks nothing. */
export function textOfAscii(bytes: Uint8Array): string {
  return hasNodeBuffer() ? asNodeBuffer(bytes).toString("latin1") : decodeAscii(bytes);
}

/** A `Buffer` over the same memory. */
export function asNodeBuffer(bytes: Uint8Array): NodeBuffer {
  return (globalThis as unknown as NodeGlobals).Buffer.from(
    bytes.buffer,
    bytes.byteOffset,
    bytes.length,
  );
}
