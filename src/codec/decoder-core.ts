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

/** The rules of decoding: the carry between chunks, whitespace, padding and errors. */
export class DecoderCore {
  /** Whether an option has ended the input early. */
  isStopped = false;
  readonly #dialect: Dialect;
  readonly #decoding: Decoding;
  /** Whitespace hides how many bytes a text holds, so they gather here and leave as a copy. */
  readonly #output = scratch();
  readonly #isStrict: boolean;
  readonly #omitPadding: boolean;
  readonly #invalidCharacters: DecodeOptions["invalidCharacters"];
  readonly #afterPadding: DecodeOptions["afterPadding"];
  /** The symbols of an unfinished group, as the low bits of a number. */
  #carry = 0;
  #carryLength = 0;
  /** From a block's first `=`, how many more must come. */
  #paddingOwed = NOT_PADDING;
  /** What was left of a block's last symbol. Strict handling judges it after the padding. */
  #spareBits = 0;
  /** Kept up only with strict handling. */
  #lastSymbolOffset = 0;
  /** The bytes waiting in `#output`. */
  #written = 0;

  constructor(options: DecodeOptions) {
    checkOptions(options);
    const whitespace = choose("whitespace", options.whitespace, ["skip", "skip-newlines", "error"]);
    this.#dialect = dialectOf(
      chooseAlphabet(options.alphabet, ["base64", "base64url", "any"]),
      whitespace === "skip" ? WHITESPACE : whitespace === "error" ? "" : "\r\n",
    );
    this.#decoding = checkEngine(options.engine)?.decoding ?? defaultDecoding();
    this.#isStrict =
      choose("lastChunkHandling", options.lastChunkHandling, ["loose", "strict"]) === "strict";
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
      if (!this.isStopped) index = this.#decodeInBulk(passage.text, index);
    }
    this.#scan(passage, index, false);
  }

  /** Checks the last group of an input that ends at `offset`, and starts afresh. */
  end(offset: number): void {
    if (this.#carryLength === 1) throw loneSymbol(offset);
    const needsPadding = this.#carryLength > 0 && this.#isStrict && !this.#omitPadding;
    if (needsPadding || this.#paddingOwed > 0) throw missingPadding(offset, needsPadding);
    this.#releaseCarry();
    this.#closeBlock();
    this.isStopped = false;
  }

  /** The bytes decoded since the last call, in a buffer of their own. */
  take(): Bytes {
    const length = this.#written;
    this.#written = 0;
    return this.#output.slice(0, length);
  }

  /** As `take`, without the copy: the view holds only until the next decoder runs. */
  borrow(): Uint8Array {
    const length = this.#written;
    this.#written = 0;
    return this.#output.subarray(0, length);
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
      this.#output,
      this.#written,
    );
    if (count === NOT_CLEAN) return start;
    this.#written += (count >> 2) * 3;
    for (let leftovers = count % 4; leftovers > 0; ) if (isSymbol(--end)) leftovers--;
    return end;
  }

  /** Reads a character at a time, to the end of the text or of one whole group. Returns where. */
  #scan(passage: Passage, index: number, oneGroup: boolean): number {
    const { text } = passage;
    const { values } = this.#dialect;
    for (; index < text.length && !this.isStopped; index++) {
      const code = codeAt(text, index);
      const value = code < 256 ? values[code] : FOREIGN;
      if (value < SKIPPED) {
        if (this.#paddingOwed !== NOT_PADDING) this.#startNextBlock(passage, index);
        if (this.#isStrict) this.#lastSymbolOffset = passage.offsetOf(index);
        this.#carry = (this.#carry << 6) | value;
        if (++this.#carryLength === 4) {
          this.#releaseCarry();
          if (oneGroup) return index + 1;
        }
      } else if (code === EQUALS_SIGN) {
        this.#readPadding(passage, index);
      } else if (value === FOREIGN) {
        this.#readForeign(passage, index, code);
      }
    }
    return index;
  }

  #releaseCarry(): void {
    if (this.#carryLength === 0) return;
    const bits = this.#carry << (24 - 6 * this.#carryLength);
    const count = this.#carryLength - 1;
    this.#output[this.#written] = bits >> 16;
    this.#output[this.#written + 1] = bits >> 8;
    this.#output[this.#written + 2] = bits;
    this.#written += count;
    this.#spareBits = bits & (0xffffff >> (8 * count));
    this.#carryLength = 0;
  }

  #readPadding(passage: Passage, index: number): void {
    const isRefused = this.#isStrict && this.#omitPadding;
    const anyCountWillDo = !this.#isStrict && this.#afterPadding !== "error";
    if (this.#paddingOwed === NOT_PADDING) this.#paddingOwed = (4 - this.#carryLength) % 4;
    if (isRefused || this.#carryLength === 1 || (this.#paddingOwed === 0 && !anyCountWillDo)) {
      throw unexpectedPadding(passage.offsetOf(index), isRefused);
    }
    this.#releaseCarry();
    this.#paddingOwed = anyCountWillDo ? 0 : this.#paddingOwed - 1;
    if (this.#paddingOwed === 0 && this.#afterPadding === "stop") this.#stop(passage, index);
  }

  #readForeign(passage: Passage, index: number, code: number): void {
    // Whitespace that gets here was refused by its own option.
    if (this.#invalidCharacters === "error" || WHITESPACE.includes(String.fromCharCode(code))) {
      throw invalidCharacter(passage.text, index, passage.offsetOf(index));
    }
    if (this.#invalidCharacters === "stop") this.#stop(passage, index);
  }

  #startNextBlock(passage: Passage, index: number): void {
    if (this.#paddingOwed > 0 || this.#afterPadding === "error") {
      throw symbolAfterPadding(passage.text, index, passage.offsetOf(index));
    }
    this.#closeBlock();
  }

  #closeBlock(): void {
    if (this.#isStrict && this.#spareBits) throw spareBitsSet(this.#lastSymbolOffset);
    this.#paddingOwed = NOT_PADDING;
  }

  #stop(passage: Passage, index: number): void {
    this.end(passage.offsetOf(index));
    this.isStopped = true;
  }
}
