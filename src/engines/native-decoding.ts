import type { Dialect } from "./alphabet.js";
import { FOREIGN, WHITESPACE } from "./dialect.js";
import { type Chunk, type Decoding, NOT_CLEAN } from "./engine.js";
import { portableDecoding } from "./portable-decoding.js";
import { asNodeBuffer, type Base64Array, hasBase64Methods, hasNodeBuffer } from "./primitives.js";
import { decodeUtf8 } from "./utf8.js";

/**
 * Returns the number of bytes, or `NOT_CLEAN`, which includes text that ends on a lone symbol.
 * Leftovers show in that number. `stop-before-partial` would give them directly, but runtimes have
 * miscounted what it read.
 */
type Primitive = (text: string, dialect: Dialect, target: Uint8Array) => number;

function decodeWithMethod(text: string, { name }: Dialect, target: Uint8Array): number {
  const isUrl =
    name === "base64url" || (name === "any" && !text.includes("+") && !text.includes("/"));
  try {
    const alphabet = isUrl ? "base64url" : "base64";
    return (target as Base64Array).setFromBase64(text, { alphabet }).written;
  } catch {
    return NOT_CLEAN;
  }
}

/** `Buffer` skips what it does not know, so the text was clean only if no byte is missing. */
function decodeWithBuffer(text: string, _: Dialect, target: Uint8Array): number {
  // It reads only the low byte of a character. V8 answers this without a scan for Latin-1 strings.
  if (/[\u0100-\uffff]/.test(text)) return NOT_CLEAN;
  let symbols = text.length;
  // Guessing that a line is as long as the last saves a search. A missed ending only costs speed.
  for (let index = text.indexOf("\n"), stride = 1; index >= 0; index += stride) {
    symbols -= text[index - 1] === "\r" ? 2 : 1;
    if (text[index + stride] !== "\n") stride = text.indexOf("\n", index + 1) - index;
  }
  if (symbols % 4 === 1) return NOT_CLEAN;
  const written = asNodeBuffer(target).write(text, "base64");
  return written === (symbols * 3) >> 2 ? written : NOT_CLEAN;
}

function decoding(chunk: Chunk, dialect: Dialect, target: Uint8Array, offset: number): number {
  if (!dialect.name) return portableDecoding(chunk, dialect, target, offset);
  const hasMethods = hasBase64Methods();
  let text = chunk;
  if (typeof text !== "string") {
    text = hasMethods ? decodeUtf8(text) : asNodeBuffer(text).toString("latin1");
  }
  // What the primitive would let pass though the dialect refuses it. Each search is a `memchr`.
  for (const character of (hasMethods ? "=" : "=+/-_") + WHITESPACE) {
    if (dialect.values[character.charCodeAt(0)] === FOREIGN && text.includes(character)) {
      return NOT_CLEAN;
    }
  }
  const primitive: Primitive = hasMethods ? decodeWithMethod : decodeWithBuffer;
  const rest = target.subarray(offset);
  const written = primitive(text, dialect, rest);
  if (written !== NOT_CLEAN) return Math.ceil((written * 4) / 3);
  const beforeLoneSymbol = primitive(text.slice(0, -1), dialect, rest);
  return beforeLoneSymbol % 3 === 0 ? (beforeLoneSymbol / 3) * 4 + 1 : NOT_CLEAN;
}

export function nativeDecoding(): Decoding | undefined {
  return hasBase64Methods() || hasNodeBuffer() ? decoding : undefined;
}
