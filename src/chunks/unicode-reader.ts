import { BomReader } from "./bom-reader.js";
import { type Chunk, concatenate } from "./chunk.js";
import { afterHeld, type Passage, positionFinder, type StringPassage } from "./passage.js";
import { decodeUtf8 } from "./utf8.js";

const REPLACEMENT = "\ufffd";
const BEYOND_ASCII = /[\x80-\uffff]/;

export interface UnicodePassage extends StringPassage {
  /** The index of the first U+FFFD that stands for bytes that were not UTF-8. */
  readonly firstMalformed?: number | undefined;
}

/**
 * Turns any input into strings, which runtimes search much faster than bytes. `BomReader` decodes
 * UTF-16, and this class decodes UTF-8.
 */
export class UnicodeReader {
  readonly #reader: BomReader;
  /** The first bytes of a character that the last chunk ended in. */
  #held: Uint8Array | undefined;

  constructor(halfUnit: (offset: number) => Error) {
    this.#reader = new BomReader(true, halfUnit);
  }

  /** The length of the input so far. */
  get length(): number {
    return this.#reader.length;
  }

  push(block: Chunk): UnicodePassage {
    return this.#convert(this.#reader.push(block));
  }

  /** Returns any incomplete character at the end of the input, as U+FFFD. */
  finish(): UnicodePassage {
    return this.#convert(this.#reader.finish());
  }

  #convert({ text, offsetOf }: Passage): UnicodePassage {
    const held = this.#held;
    const offset = offsetOf(0) - (held?.length ?? 0);
    this.#held = undefined;
    if (typeof text === "string") {
      const passage = { text, offsetOf };
      return held ? { ...afterHeld(toText(held, offset), passage), firstMalformed: 0 } : passage;
    }
    const bytes = held ? concatenate([held, text]) : text;
    const end = endOfWholeCharacters(bytes);
    if (end === bytes.length) return toText(bytes, offset);
    this.#held = new Uint8Array(bytes.subarray(end));
    return toText(bytes.subarray(0, end), offset);
  }
}

function endOfWholeCharacters(bytes: Uint8Array): number {
  for (let back = 1; back <= 3 && bytes[bytes.length - back] >= 0x80; back++) {
    // In UTF-8, a character of three bytes starts with `1110xxxx`, and goes on with `10xxxxxx`. So
    // the leading ones give the length, and a single one marks a continuation byte.
    const leadingOnes = Math.clz32(~bytes[bytes.length - back] << 24);
    if (leadingOnes > 1) return bytes.length - (leadingOnes > back ? back : 0);
  }
  return bytes.length;
}

/** How many of these bytes the first U+FFFD stands for. */
function widthOfReplaced(bytes: Uint8Array): number {
  let width = bytes.length;
  while (decodeUtf8(bytes.subarray(0, width)) !== REPLACEMENT) width--;
  return width;
}

function toText(bytes: Uint8Array, offset: number): UnicodePassage {
  const text = decodeUtf8(bytes);
  let suspect = text.indexOf(REPLACEMENT);
  if (text.length === bytes.length && suspect < 0) {
    return { text, offsetOf: (index: number): number => offset + index };
  }

  const widthOf = (position: number, index: number): number => {
    const code = text.charCodeAt(index);
    if (code < 0x80) return 1;
    // Each half of a surrogate pair stands for two of its four bytes.
    if (code < 0x800 || (code >= 0xd800 && code <= 0xdfff)) return 2;
    return code === 0xfffd ? widthOfReplaced(bytes.subarray(position, position + 3)) : 3;
  };
  const isAscii = (start: number, end: number): boolean =>
    !BEYOND_ASCII.test(text.slice(start, end));
  const positionOf = positionFinder(widthOf, isAscii);
  const isWrittenOut = (position: number): boolean =>
    bytes[position] === 0xef && bytes[position + 1] === 0xbf && bytes[position + 2] === 0xbd;
  while (suspect >= 0 && isWrittenOut(positionOf(suspect))) {
    suspect = text.indexOf(REPLACEMENT, suspect + 1);
  }
  return {
    text,
    offsetOf: (index: number): number => offset + positionOf(index),
    firstMalformed: suspect < 0 ? undefined : suspect,
  };
}
