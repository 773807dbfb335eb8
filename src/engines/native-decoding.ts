import type { Dialect } from "./alphabet.js";
import { type Chunk, type Decoding, NOT_CLEAN } from "./engine.js";
import { portableDecoding } from "./portable-decoding.js";
import { asNodeBuffer, type Base64Array, hasBase64Methods, hasPrimitive } from "./primitives.js";
import { decodeUtf8 } from "./utf8.js";

/**
 * Returns the number of bytes, or `NOT_CLEAN`, which includes text that ends on a lone symbol.
 * Leftovers show in that number. `stop-before-partial` would give them directly, but runtimes have
 * miscounted what it read.
 */
type Primitive = (text: string, dialect: Dialect, target: Uint8Array) => number;

/** Each search is a `memchr`, many times faster than one regular expression. */
function includesAny(text: string, characters: string): boolean {
  for (const character of characters) if (text.includes(character)) return true;
  return false;
}

function decodeWithMethod(text: string, { name }: Dialect, target: Uint8Array): number {
  const alphabet = name !== "any" ? name : includesAny(text, "+/") ? "base64" : "base64url";
  try {
    return (target as Base64Array).setFromBase64(text, { alphabet }).written;
  } catch {
    return NOT_CLEAN;
  }
}

/** `Buffer` skips what it does not know, so the text was clean only if no byte is missing. */
function decodeWithBuffer(text: string, { name }: Dialect, target: Uint8Array): number {
  // It takes both alphabets, and reads only the low byte of a character.
  const otherAlphabet = name === "any" ? "" : name === "base64" ? "-_" : "+/";
  if (includesAny(text, otherAlphabet) || /[\u0100-\uffff]/.test(text)) return NOT_CLEAN;
  let symbols = text.length;
  // Guessing that a line is as long as the last saves a search. A missed ending only costs speed.
  for (let index = text.indexOf("\n"), stride = 1; index >= 0; index += stride) {
    symbols -= text[index - 1] === "\r" ? 2 : 1;
    if (text[index + stride] !== "\n") stride = text.indexOf("\n", index + 1) - index;
  }
  // A lone symbol adds no byte, so the count could not vouch for it.
  if (symbols % 4 === 1) return NOT_CLEAN;
  const written = asNodeBuffer(target).write(text, "base64");
  return written === (symbols * 3) >> 2 ? written : NOT_CLEAN;
}

function decoding(text: Chunk, dialect: Dialect, target: Uint8Array): number {
  if (!dialect.name) return portableDecoding(text, dialect, target);
  const hasMethods = hasBase64Methods();
  const primitive: Primitive = hasMethods ? decodeWithMethod : decodeWithBuffer;
  if (typeof text !== "string")
    text = hasMethods ? decodeUtf8(text) : asNodeBuffer(text).toString("latin1");
  if (includesAny(text, dialect.refused)) return NOT_CLEAN;

  const written = primitive(text, dialect, target);
  if (written !== NOT_CLEAN) return Math.ceil((written * 4) / 3);
  // The last symbol may be a lone one. Without it, padding could pass for the end of the text.
  const before = text.includes("=") ? NOT_CLEAN : primitive(text.slice(0, -1), dialect, target);
  return before % 3 === 0 ? (before / 3) * 4 + 1 : NOT_CLEAN;
}

export function nativeDecoding(): Decoding | undefined {
  return hasPrimitive() ? decoding : undefined;
}
