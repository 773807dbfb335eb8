import type { Chunk } from "../../chunks/chunk.js";
import type { Output } from "../../chunks/output.js";
import { afterHeld, excerpt, find, holdBack, type StringPassage } from "../../chunks/passage.js";
import type { Decoder } from "../../codec/decoding/plain-decoder.js";
import { choose, type DecodeOptions } from "../../codec/options.js";
import { UnicodeReader } from "../unicode-reader.js";
import type { BlockChooser } from "./block-chooser.js";
import { Body } from "./body.js";
import {
  type Boundary,
  boundaryOf,
  checkNotMislabelled,
  LONGEST_MARKER,
  resemblesBegin,
} from "./boundary.js";
import { HeaderFields } from "./header-fields.js";

/** The start of a line is enough to tell what it is, so lines of any length take no memory. */
const LOOKAHEAD = LONGEST_MARKER + 8;

/** `\s` takes in the marks that joining saved files leaves, and no-break spaces. */
const AFTER_INDENTATION = /[\S\r\n]/g;
const LINE_END = /[\r\n]/g;
const LINE_END_OR_BACKSLASH = /[\r\n\\]/g;
const LINE_END_BACKSLASH_OR_DASH = /[\r\n\\-]/g;

/** A line end that is written out, as in an environment variable. */
const ESCAPE = /\\r\\n|\\[rn]/;

/** The message above an OpenPGP signature is plain text, and has no END line. */
const CLEARTEXT_LABEL = "PGP SIGNED MESSAGE";

/** Finds the bodies of the chosen blocks among the lines of a text, and decodes them. */
export class PemReader implements Decoder {
  /** Hears the label of each chosen block, once all its bytes are in the output. */
  onBlock: ((label: string) => void) | undefined;
  readonly #reader = new UnicodeReader();
  readonly #output: Output;
  readonly #chooser: BlockChooser;
  readonly #whitespace: DecodeOptions["whitespace"];
  #held: StringPassage | undefined;

  /** Set inside a chosen block. */
  #body: Body | undefined;
  /** Set until that block's base64 starts. */
  #header: HeaderFields | undefined;
  /** Inside a block this holds only if an escape follows its BEGIN marker. */
  #readsEscapes = true;

  /** How far the current line is indented, or `undefined` once we are past its start. */
  #indentation: number | undefined = 0;
  /** The first space of that indentation, which may have been a `+` of the body. */
  #firstSpace: StringPassage | undefined;
  #followsCarriageReturn = false;
  /** Whether the real line so far has escapes, but no marker: it may be any text that quotes a key. */
  #isAside = false;
  #hasMarker = false;

  constructor(output: Output, chooser: BlockChooser, whitespace: DecodeOptions["whitespace"]) {
    this.#output = output;
    this.#chooser = chooser;
    // A block cannot do without its line breaks.
    const skipsAll =
      choose("whitespace", whitespace, ["skip", "skip-newlines", "error"]) === "skip";
    this.#whitespace = skipsAll ? "skip" : "skip-newlines";
  }

  push(block: Chunk): void {
    this.#read(this.#reader.push(block));
  }

  finish(): void {
    // A line end settles the line that was held. It is whitespace wherever it lands.
    const { text, offsetOf } = this.#reader.finish();
    this.#read({ text: `${text}\n`, offsetOf });
    this.#chooser.finish(this.#reader.length);
  }

  #read(next: StringPassage): void {
    const passage = afterHeld(this.#held, next);
    const { text } = passage;
    this.#chooser.lookForClues(text);
    let index = 0;
    while (index < text.length) {
      index = this.#passOver(passage, index);
      const ahead = text.slice(index, index + LOOKAHEAD).split(LINE_END, 1)[0];
      if (index + ahead.length === text.length && ahead.length < LOOKAHEAD) break;
      index += this.#readAhead(ahead, excerpt(passage, index));
    }
    this.#held = holdBack(passage, index);
  }

  /** Moves on to the next place where a line's kind may show, decoding any body on the way. */
  #passOver(passage: StringPassage, start: number): number {
    const { text } = passage;
    if (this.#body && !this.#header) {
      const end = this.#body.endOfRun(text, start, this.#readsEscapes);
      this.#body.push(excerpt(passage, start, end));
      return end;
    }
    if (this.#indentation === undefined) {
      // A block may have been flattened to one line, with its END marker last.
      const seeksEnd = !this.#body && (this.#hasMarker || this.#chooser.openLabel !== undefined);
      return find(seeksEnd ? LINE_END_BACKSLASH_OR_DASH : LINE_END_OR_BACKSLASH, text, start);
    }
    const end = find(AFTER_INDENTATION, text, start);
    const space = start + text.slice(start, end).search(/[\t\f ]/);
    if (space >= start) this.#firstSpace ??= holdBack(excerpt(passage, space, space + 1), 0);
    this.#indentation += end - start;
    return end;
  }

  /** Acts on what stands ahead on the real line. Returns how many characters that used. */
  #readAhead(ahead: string, rest: StringPassage): number {
    const escaped = this.#readsEscapes ? ESCAPE.exec(ahead) : null;
    const line = ahead.slice(0, escaped?.index);
    if (line === "") {
      this.#readLineEnd(escaped?.[0] ?? rest.text[0], rest.offsetOf(0));
      return escaped?.[0].length ?? 1;
    }
    const boundary = boundaryOf(line);
    if (boundary && this.#accepts(boundary)) {
      const offset = rest.offsetOf(boundary.start);
      if (boundary.isBegin) this.#begin(boundary, offset, ahead.slice(boundary.end));
      else this.#end(boundary, offset);
      this.#startLine();
      return boundary.end;
    }
    if (this.#body && !this.#header) {
      const used = this.#body.readStop(line, rest);
      if (used === 0) throw this.#chooser.missingEnd(rest.offsetOf(0));
      return used;
    }
    if (this.#indentation === undefined) {
      this.#header?.readRest(line);
    } else if (this.#header && !this.#header.takes(line, this.#indentation)) {
      this.#header.finish(rest.offsetOf(0), true);
      this.#header = undefined;
      if (this.#firstSpace) this.#body?.push(this.#firstSpace);
      return 0;
    } else {
      checkNotMislabelled(line, rest.offsetOf(0));
      this.#hasMarker ||= resemblesBegin(line);
    }
    this.#indentation = undefined;
    return 1;
  }

  #accepts({ isBegin, label }: Boundary): boolean {
    if (this.#chooser.openLabel !== undefined) return true;
    if (isBegin) return label !== CLEARTEXT_LABEL && this.#indentation !== undefined;
    // A key that is only quoted must not have its later blocks pass for all of it.
    if (this.#isAside) this.#readsEscapes = false;
    return !this.#isAside;
  }

  #begin({ label, isSsh }: Boundary, offset: number, following: string): void {
    if (this.#chooser.begin(label, offset)) {
      this.#body = new Body(this.#output, label, this.#whitespace);
      this.#header = new HeaderFields(isSsh);
    }
    this.#readsEscapes = following.trimStart().search(ESCAPE) === 0;
    this.#hasMarker = true;
    this.#isAside = false;
  }

  #end({ label }: Boundary, offset: number): void {
    this.#chooser.end(label, offset);
    this.#header?.finish(offset, false);
    this.#body?.finish(offset);
    if (this.#body) this.onBlock?.(label);
    this.#body = this.#header = undefined;
    this.#readsEscapes = true;
  }

  #readLineEnd(ending: string, offset: number): void {
    const isRestOfPair = ending === "\n" && this.#followsCarriageReturn && this.#indentation === 0;
    if (this.#indentation !== undefined && !isRestOfPair) this.#header?.readBlankLine();
    if (!this.#header) this.#body?.push({ text: "\n", offsetOf: (): number => offset });
    this.#startLine();
    this.#followsCarriageReturn = ending === "\r";

    const isReal = ending.length === 1;
    const isOutside = this.#chooser.openLabel === undefined;
    if (isReal) this.#hasMarker = false;
    if (isReal && isOutside) this.#readsEscapes = true;
    this.#isAside = !isReal && isOutside && !this.#hasMarker;
  }

  #startLine(): void {
    this.#indentation = 0;
    this.#firstSpace = undefined;
    this.#followsCarriageReturn = false;
  }
}
