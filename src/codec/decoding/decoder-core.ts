// A symbol is a character of the alphabet. A group is four symbols, which stand for three bytes.

import { type Bytes, type Chunk, characterAt, codeAt, slice } from "../../chunks/chunk.js";
import type { Output } from "../../chunks/output.js";
import type { Passage } from "../../chunks/passage.js";
import { defaultDecoder } from "../../engines/default.js";
import { type Dialect, dialectOf, FOREIGN, SKIPPED, WHITESPACE } from "../../engines/dialect.js";
import { type BulkDecoder, NOT_CLEAN } from "../../engines/engine.js";
import { checkOptions, choose } from "../../utils/arguments.js";
import { checkEngine, chooseAlphabet, type DecodeOptions } from "../options.js";
import { BeginLineGuard } from "./begin-line-guard.js";
import { invalidCharacter, type Wording } from "./messages.js";
import { Padding } from "./padding.js";

const LINE_FEED = 0x0a;
const EQUALS_SIGN = 0x3d;

/** Below this many characters, calling an engine costs more than it saves. */
const SHORT_TEXT = 128;
/** How far back to look for the start of a line: further than MIME's 76 columns. */
const LONGEST_LINE = 80;

/** What a format needs beyond the user's options. */
export interface FormatRules extends Wording {
  /** The default is to refuse it only where both alphabets are taken. */
  readonly refusesPem?: boolean;
}

/** The rules of decoding one message: the carry between chunks, whitespace and junk. */
export class DecoderCore {
  /** An option may finish the input early. */
  isFinished = false;
  readonly skipsWhitespace: boolean;
  readonly #output: Output;
  readonly #dialect: Dialect;
  readonly #bulkDecoder: BulkDecoder;
  readonly #padding: Padding;
  readonly #invalidCharacters: DecodeOptions["invalidCharacters"];
  readonly #wording: Wording;
  readonly #guard: BeginLineGuard | undefined;
  /** The bits of an unfinished group, from the top of 24. */
  #carry = 0;
  #carryLength = 0;

  constructor(output: Output, options: DecodeOptions, rules: FormatRules = {}) {
    checkOptions(options);
    const { alphabet } = options;
    const whitespace = choose("whitespace", options.whitespace, ["skip", "skip-newlines", "error"]);
    this.skipsWhitespace = whitespace !== "error";
    this.#output = output;
    this.#dialect = dialectOf(
      chooseAlphabet(alphabet, ["base64", "base64url", "any"]),
      whitespace === "skip" ? "" : whitespace === "error" ? WHITESPACE : "\t\f ",
    );
    this.#bulkDecoder = checkEngine(options.engine)?.decoding ?? defaultDecoder();
    this.#padding = new Padding(options, rules.hasFixedOptions);
    this.#invalidCharacters = choose("invalidCharacters", options.invalidCharacters, [
      "error",
      "skip",
      "stop",
    ]);
    this.#wording = rules;
    if (rules.refusesPem ?? alphabet === "any") {
      this.#guard = new BeginLineGuard((passage: Passage): void => this.#decode(passage));
    }
  }

  get isInsideGroup(): boolean {
    const count = this.#carryLength + (this.#guard?.held.length ?? 0);
    return !this.isFinished && (count % 4 > 0 || this.#padding.isOwed);
  }

  /** Writes every whole group so far. */
  push(passage: Passage): void {
    if (this.#guard) this.#guard.push(passage);
    else this.#decode(passage);
  }

  /** Checks and writes the last group of an input that ends at `offset`. */
  finish(offset: number): void {
    this.#guard?.finish();
    if (this.isFinished) return;
    this.isFinished = true;
    this.#padding.finish(offset, this.#carryLength);
    const output = this.#output;
    output.length = writeGroup(output.reserve(3), output.length, this.#carry, this.#carryLength);
  }

  /** Readies a finished decoder for another text, which is several times cheaper than a new one. */
  restart(): void {
    this.isFinished = false;
    this.#carry = this.#carryLength = 0;
    this.#padding.restart();
    this.#guard?.restart();
  }

  #decode(passage: Passage): void {
    // A character gives less than a byte, and a group is written whole even if it is not.
    const memory = this.#output.reserve(passage.text.length + 4);
    let index = 0;
    if (passage.text.length > SHORT_TEXT) {
      if (this.#carryLength || this.#padding.hasBegun) index = this.#scan(passage, 0, memory, true);
      if (!this.isFinished) index = this.#decodeInBulk(passage.text, index, memory);
    }
    this.#scan(passage, index, memory, false);
  }

  /** Offers the engine the text from the start of a group. Returns how far it got. */
  #decodeInBulk(text: Chunk, start: number, memory: Bytes): number {
    const { values } = this.#dialect;
    // Leftover symbols can cost an engine a second try. Lines nearly always hold whole groups, so
    // counting from the start of the last line nearly always avoids them.
    const tail = slice(text, text.length - LONGEST_LINE);
    const lineFeed =
      typeof tail === "string" ? tail.lastIndexOf("\n") : tail.lastIndexOf(LINE_FEED);
    let end =
      text.length - ((lineFeed < 0 ? text.length - start : LONGEST_LINE - lineFeed - 1) % 4);
    while (end > start && !isSymbol(values, text, end - 1)) end--;
    if (end <= start) return start;

    const target = slice(memory, this.#output.length);
    const count = this.#bulkDecoder(slice(text, start, end), this.#dialect, target);
    if (count === NOT_CLEAN) return start;
    this.#output.length += (count >> 2) * 3;
    for (let leftovers = count % 4; leftovers > 0; ) if (isSymbol(values, text, --end)) leftovers--;
    return end;
  }

  /**
   * Reads a character at a time, to the end of the text or of one whole group, and returns where.
   * All text that is not clean comes through here, so the state lives in locals: fields are several
   * times slower.
   */
  #scan(passage: Passage, index: number, memory: Bytes, stopsAfterGroup: boolean): number {
    const { text } = passage;
    const { values } = this.#dialect;
    const padding = this.#padding;
    let carry = this.#carry;
    let count = this.#carryLength;
    let written = this.#output.length;
    let stops = false;

    for (let end = this.isFinished ? 0 : text.length; index < end; index++) {
      const code = codeAt(text, index);
      const value = code < 256 ? values[code] : FOREIGN;
      if (value < SKIPPED) {
        if (padding.watchesSymbols) padding.readSymbol(passage, index, count, value);
        carry |= value << (18 - 6 * count++);
        if (count < 4) continue;
        if (stopsAfterGroup) end = 0;
      } else if (code === EQUALS_SIGN) {
        stops = padding.readEqualsSign(passage, index, count);
      } else {
        stops = value === FOREIGN && this.#readForeign(passage, index);
        if (stops) break;
        continue;
      }
      written = writeGroup(memory, written, carry, count);
      carry = count = 0;
      if (stops) break;
    }

    this.#carry = carry;
    this.#carryLength = count;
    this.#output.length = written;
    if (stops) this.finish(passage.offsetOf(index));
    return index;
  }

  /** Returns whether the input stops here. */
  #readForeign(passage: Passage, index: number): boolean {
    // Whitespace that gets here was refused by its own option.
    const isWhitespace = WHITESPACE.includes(characterAt(passage.text, index));
    if (isWhitespace || this.#invalidCharacters === "error") {
      throw invalidCharacter(passage, index, this.#wording);
    }
    return this.#invalidCharacters === "stop";
  }
}

function isSymbol(values: Uint8Array, text: Chunk, index: number): boolean {
  return values[codeAt(text, index)] < SKIPPED;
}

/** Writes the bytes of `count` symbols, and returns the next offset. */
function writeGroup(output: Uint8Array, offset: number, bits: number, count: number): number {
  if (count === 0) return offset;
  output[offset] = bits >> 16;
  output[offset + 1] = bits >> 8;
  output[offset + 2] = bits;
  return offset + count - 1;
}
