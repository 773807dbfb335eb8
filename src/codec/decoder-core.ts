import type { Dialect } from "../engines/alphabet.js";
import { defaultDecoding } from "../engines/default.js";
import { codeAt, dialectOf, FOREIGN, SKIPPED, WHITESPACE } from "../engines/dialect.js";
import { type Decoding, NOT_CLEAN } from "../engines/engine.js";
import {
  invalidCharacter,
  loneSymbol,
  missingPadding,
  spareBitsSet,
  symbolAfterPadding,
  unexpectedPadding,
} from "./causes.js";
import { type Bytes, type Chunk, slice } from "./input.js";
import {
  checkEngine,
  checkOptions,
  choose,
  chooseAlphabet,
  type DecodeOptions,
} from "./options.js";
import { scratch } from "./scratch.js";
import type { Passage } from "./text-reader.js";

const EQUALS_SIGN = 0x3d;
const NOT_PADDING = -1;

/** Below this many characters, calling an engine costs more than it saves. */
const SHORT_TEXT = 128;
/** How far back to look for the start of a line: further than MIME's 76 columns. */
const LONGEST_LINE = 80;

/** The rules of decoding one message: the carry between chunks, whitespace, padding and errors. */
export class DecoderCore {
  /** Whether the input has ended. An option may end it early. */
  isEnded = false;
  readonly #dialect: Dialect;
  readonly #decoding: Decoding;
  readonly #lastChunkHandling: DecodeOptions["lastChunkHandling"];
  readonly #omitPadding: boolean;
  readonly #invalidCharacters: DecodeOptions["invalidCharacters"];
  readonly #afterPadding: DecodeOptions["afterPadding"];
  /** The bits of an unfinished group, from the top of 24. */
  #carry = 0;
  #carryLength = 0;
  /** From a block's first `=`, how many more must come. */
  #paddingOwed = NOT_PADDING;
  /** With strict handling: where the last symbol is, if it has set bits that no byte has used. */
  #spareBitsOffset: number | undefined;
  /** Whitespace hides how many bytes a text holds, so they gather in the scratch memory. */
  #written = 0;

  constructor(options: DecodeOptions) {
    checkOptions(options);
    const whitespace = choose("whitespace", options.whitespace, ["skip", "skip-newlines", "error"]);
    this.#dialect = dialectOf(
      chooseAlphabet(options.alphabet, ["base64", "base64url", "any"]),
      whitespace === "skip" ? "" : whitespace === "error" ? WHITESPACE : "\t\f ",
    );
    this.#decoding = checkEngine(options.engine)?.decoding ?? defaultDecoding();
    this.#lastChunkHandling = choose("lastChunkHandling", options.lastChunkHandling, [
      "loose",
      "strict",
    ]);
    this.#omitPadding = choose("omitPadding", options.omitPadding, [false, true]);
    this.#invalidCharacters = choose("invalidCharacters", options.invalidCharacters, [
      "error",
      "skip",
      "stop",
    ]);
    this.#afterPadding = choose("afterPadding", options.afterPadding, [
      "error",
      "continue",
      "stop",
    ]);
  }

  /** Between calls of `take`, the passages may add up to a block and a quarter. */
  write(passage: Passage): void {
    let index = 0;
    if (passage.text.length > SHORT_TEXT) {
      if (this.#carryLength || this.#paddingOwed !== NOT_PADDING)
        index = this.#scan(passage, 0, true);
      if (!this.isEnded) index = this.#decodeInBulk(passage.text, index);
    }
    this.#scan(passage, index);
  }

  /** Checks the last group of an input that ends at `offset`. */
  end(offset: number): void {
    if (this.isEnded) return;
    this.isEnded = true;
    if (this.#carryLength === 1) throw loneSymbol(offset);
    const needsPadding =
      this.#carryLength > 0 && this.#lastChunkHandling === "strict" && !this.#omitPadding;
    if (needsPadding || this.#paddingOwed > 0) throw missingPadding(offset, needsPadding);
    this.#checkSpareBits();
    this.#written = writeGroup(scratch(), this.#written, this.#carry, this.#carryLength);
  }

  /** The bytes decoded since the last call. The view holds only until another codec runs. */
  borrow(): Bytes {
    const bytes = scratch().subarray(0, this.#written);
    this.#written = 0;
    return bytes;
  }

  /** As `borrow`, in a buffer of their own. Unlike `slice`, this does not zero it first. */
  take(): Bytes {
    return new Uint8Array(this.borrow());
  }

  /** Offers the engine the text from the start of a group. Returns how far it got. */
  #decodeInBulk(text: Chunk, start: number): number {
    const { values } = this.#dialect;
    const isSymbol = (index: number): boolean => values[codeAt(text, index)] < SKIPPED;

    // Leftover symbols can cost an engine a second try. Lines nearly always hold whole groups, so
    // counting from the start of the last line nearly always avoids them.
    let end = text.length;
    let lastLine = 0;
    while (lastLine < LONGEST_LINE && isSymbol(end - lastLine - 1)) lastLine++;
    end -= (lastLine < LONGEST_LINE ? lastLine : end - start) % 4;
    while (end > start && !isSymbol(end - 1)) end--;
    if (end <= start) return start;

    const count = this.#decoding(
      slice(text, start, end),
      this.#dialect,
      slice(scratch(), this.#written),
    );
    if (count === NOT_CLEAN) return start;
    this.#written += (count >> 2) * 3;
    for (let leftovers = count % 4; leftovers > 0; ) if (isSymbol(--end)) leftovers--;
    return end;
  }

  /**
   * Reads a character at a time, to the end of the text or of one whole group, and returns where.
   * All text that is not clean comes through here, so the state lives in locals: fields are several
   * times slower.
   */
  #scan({ text, offsetOf }: Passage, index: number, oneGroup?: boolean): number {
    const { values } = this.#dialect;
    const output = scratch();
    const isStrict = this.#lastChunkHandling === "strict";
    const refusesPadding = isStrict && this.#omitPadding;
    const refusesNextBlock = this.#afterPadding === "error";
    const stopsAtPadding = this.#afterPadding === "stop";
    const countsPadding = isStrict || refusesNextBlock;
    let carry = this.#carry;
    let count = this.#carryLength;
    let paddingOwed = this.#paddingOwed;
    let written = this.#written;
    let stops = false;

    for (let end = this.isEnded ? 0 : text.length; index < end; index++) {
      const code = codeAt(text, index);
      const value = code < 256 ? values[code] : FOREIGN;
      if (value < SKIPPED) {
        if (paddingOwed !== NOT_PADDING) {
          if (paddingOwed > 0 || refusesNextBlock)
            throw symbolAfterPadding(text, index, offsetOf(index));
          if (isStrict) this.#checkSpareBits();
          paddingOwed = NOT_PADDING;
        }
        carry |= value << (18 - 6 * count++);
        // A second symbol has four bits to spare, a third has two, and a fourth none.
        if (isStrict)
          this.#spareBitsOffset = value & (255 >> (2 * count)) ? offsetOf(index) : undefined;
        if (count === 4) {
          written = writeGroup(output, written, carry, count);
          carry = count = 0;
          if (oneGroup === true) end = 0;
        }
      } else if (code === EQUALS_SIGN) {
        if (paddingOwed === NOT_PADDING) paddingOwed = (4 - count) & 3;
        if (refusesPadding || count === 1 || (countsPadding && paddingOwed === 0)) {
          throw unexpectedPadding(offsetOf(index), refusesPadding);
        }
        written = writeGroup(output, written, carry, count);
        carry = count = 0;
        paddingOwed = countsPadding ? paddingOwed - 1 : 0;
        if (stopsAtPadding && paddingOwed === 0) {
          stops = true;
          break;
        }
      } else if (value === FOREIGN) {
        // Whitespace that gets here was refused by its own option.
        if (this.#invalidCharacters === "error" || WHITESPACE.includes(String.fromCharCode(code))) {
          throw invalidCharacter(text, index, offsetOf(index));
        }
        if (this.#invalidCharacters === "stop") {
          stops = true;
          break;
        }
      }
    }

    this.#carry = carry;
    this.#carryLength = count;
    this.#paddingOwed = paddingOwed;
    this.#written = written;
    if (stops) this.end(offsetOf(index));
    return index;
  }

  #checkSpareBits(): void {
    if (this.#spareBitsOffset !== undefined) throw spareBitsSet(this.#spareBitsOffset);
  }
}

/** Writes the bytes of `count` symbols, and returns the next offset. */
function writeGroup(output: Uint8Array, offset: number, bits: number, count: number): number {
  if (count === 0) return offset;
  output[offset] = bits >> 16;
  output[offset + 1] = bits >> 8;
  output[offset + 2] = bits;
  return offset + count - 1;
}
