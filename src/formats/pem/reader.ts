import type { Chunk } from "../../chunks/chunk.js";
import type { Output } from "../../chunks/output.js";
import { afterHeld, excerpt, holdBack, type StringPassage } from "../../chunks/passage.js";
import { envelopeError } from "../../codec/decoding/causes.js";
import { DecoderCore } from "../../codec/decoding/decoder-core.js";
import type { Decoder } from "../../codec/decoding/plain-decoder.js";
import { UnicodeReader } from "../unicode-reader.js";
import { BlockChooser, type PemOptions } from "./block-chooser.js";

/** The start of a line is enough to tell what it is, so lines of any length take no memory. */
const LOOKAHEAD = 256;

const BOUNDARY = /^-----(BEGIN|END) ([ -~]*?)-----/;
/** A colon alone is not enough: one bad character would make a line of the body vanish. */
const HEADER_FIELD = /^[a-z]\w*(:[ \t]|-[\w-]*:)/i;

/** `\s` takes in the marks that joining saved files leaves, and no-break spaces. */
const AFTER_INDENTATION = /[\S\r\n]/g;
const LINE_END = /[\r\n]/g;
const LINE_END_OR_DASH = /[\r\n-]/g;

/** Where the next match is, or the text's length. */
function find(pattern: RegExp, text: string, start: number): number {
  pattern.lastIndex = start;
  return pattern.exec(text)?.index ?? text.length;
}

/** Finds the chosen block's body among the lines of a text, and decodes it. */
export class PemReader implements Decoder {
  readonly #reader = new UnicodeReader();
  readonly #core: DecoderCore;
  readonly #chooser: BlockChooser;
  /** `"outside"` includes the blocks that were not chosen. */
  #place: "outside" | "header" | "body" = "outside";
  #held: StringPassage | undefined;
  #hasNul = false;
  /** How far the current line is indented, or `undefined` once we are past its start. */
  #indentation: number | undefined = 0;
  /** That of the header field that a line indented further would continue. */
  #fieldIndentation = Infinity;
  #isContinuing = false;
  #followsCarriageReturn = false;

  constructor(output: Output, options: PemOptions) {
    this.#core = new DecoderCore(output, {});
    this.#chooser = new BlockChooser(options);
  }

  push(block: Chunk): void {
    this.#read(this.#reader.push(block));
  }

  finish(): void {
    // A line end settles the line that was held. It is whitespace wherever it lands.
    const { text, offsetOf } = this.#reader.finish();
    this.#read({ text: `${text}\n`, offsetOf });
    this.#chooser.finish(this.#reader.length, this.#hasNul);
  }

  #read(next: StringPassage): void {
    const passage = afterHeld(this.#held, next);
    this.#hasNul ||= passage.text.includes("\0");
    let index = 0;
    while (index < passage.text.length) {
      index = this.#passOver(passage, index);
      const line = passage.text.slice(index, index + LOOKAHEAD).split(LINE_END, 1)[0];
      const mayGoOn = index + line.length === passage.text.length && line.length < LOOKAHEAD;
      if (index === passage.text.length || mayGoOn) break;
      index += this.#readLine(line, excerpt(passage, index));
    }
    this.#held = holdBack(passage, index);
  }

  /** Moves on to the next place where a line's kind may show, decoding any body on the way. */
  #passOver(passage: StringPassage, start: number): number {
    const { text } = passage;
    if (this.#place === "body") {
      const dash = text.indexOf("-", start);
      const end = dash < 0 ? text.length : dash;
      this.#core.push(excerpt(passage, start, end));
      return end;
    }
    if (this.#indentation === undefined) {
      // A block may have been flattened to one line, with its END line last.
      const seeksEnd = this.#place === "outside" && this.#chooser.openLabel !== undefined;
      return find(seeksEnd ? LINE_END_OR_DASH : LINE_END, text, start);
    }
    const end = find(AFTER_INDENTATION, text, start);
    this.#indentation += end - start;
    return end;
  }

  /** Acts on the start of a line, or on a line end. Returns how many characters that used. */
  #readLine(line: string, rest: StringPassage): number {
    const boundary = BOUNDARY.exec(line);
    if (boundary) {
      this.#readBoundary(boundary[1], boundary[2], rest.offsetOf(0));
      return boundary[0].length;
    }
    if (this.#place === "body") {
      if (line.startsWith("--")) throw this.#chooser.missingEnd(rest.offsetOf(0));
      // The decoder refuses the dash, in its own words.
      this.#core.push(excerpt(rest, 0, 1));
    } else if (line === "") {
      this.#readLineEnd(rest.text[0]);
    } else if (this.#place === "header" && !this.#isHeaderLine(line, rest)) {
      this.#place = "body";
      return 0;
    } else {
      this.#indentation = undefined;
    }
    return 1;
  }

  #readBoundary(kind: string, label: string, offset: number): void {
    if (kind === "BEGIN") {
      if (this.#chooser.begin(label, offset)) this.#place = "header";
    } else {
      this.#chooser.end(label, offset);
      this.#checkHeaderClosed(offset);
      if (this.#place === "body") this.#core.finish(offset);
      this.#place = "outside";
    }
    this.#indentation = 0;
    this.#followsCarriageReturn = false;
  }

  #readLineEnd(character: string): void {
    const isRestOfPair =
      character === "\n" && this.#followsCarriageReturn && this.#indentation === 0;
    if (this.#indentation !== undefined && !isRestOfPair) {
      this.#fieldIndentation = Infinity;
      this.#isContinuing = false;
    }
    this.#followsCarriageReturn = character === "\r";
    this.#indentation = 0;
  }

  /** RFC 1421 put fields, such as `Proc-Type: 4,ENCRYPTED`, above the body. */
  #isHeaderLine(line: string, rest: StringPassage): boolean {
    const indentation = this.#indentation ?? 0;
    const continues = indentation > this.#fieldIndentation;
    const isField = !continues && HEADER_FIELD.test(line);
    if (isField) this.#fieldIndentation = indentation;
    if (!continues && !isField) this.#checkHeaderClosed(rest.offsetOf(0));
    this.#isContinuing = continues;
    return continues || isField;
  }

  /** Without a blank line, what looked like the rest of a field may have been the body. */
  #checkHeaderClosed(offset: number): void {
    if (this.#isContinuing) {
      throw envelopeError("Header fields run into the body", offset, "Put a blank line after them");
    }
  }
}
