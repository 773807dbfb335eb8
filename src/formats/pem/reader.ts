import { DecoderCore } from "../../codec/decoder-core.js";
import type { Bytes, Chunk } from "../../codec/input.js";
import type { Stage } from "../../streams/stage-stream.js";
import { envelopeError } from "../text/envelope-error.js";
import { afterHeld, excerpt, holdBack, type Text } from "../text/passage.js";
import { UnicodeReader } from "../text/unicode-reader.js";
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
export class PemReader implements Stage<Bytes> {
  readonly #reader = new UnicodeReader();
  readonly #decoder = new DecoderCore({});
  readonly #chooser: BlockChooser;
  /** `"outside"` includes the blocks that were not chosen. */
  #place: "outside" | "header" | "body" = "outside";
  #held: Text | undefined;
  #hasNul = false;
  /** How far the current line is indented, or `undefined` once we are past its start. */
  #indentation: number | undefined = 0;
  /** That of the header field that a line indented further would continue. */
  #fieldIndentation = Infinity;
  #isContinuing = false;
  #followsCarriageReturn = false;

  constructor(options: PemOptions) {
    this.#chooser = new BlockChooser(options);
  }

  push(block: Chunk, isLast = false): Bytes {
    const passage = afterHeld(this.#held, this.#reader.read(block));
    this.#hasNul ||= passage.text.includes("\0");
    let index = 0;
    while (index < passage.text.length) {
      index = this.#passOver(passage, index);
      const line = passage.text.slice(index, index + LOOKAHEAD).split(LINE_END, 1)[0];
      const mayGoOn = index + line.length === passage.text.length && line.length < LOOKAHEAD;
      if (index === passage.text.length || (mayGoOn && !isLast)) break;
      index += this.#readLine(line, excerpt(passage, index));
    }
    this.#held = holdBack(passage, index);
    if (isLast) this.#chooser.finish(this.#reader.length, this.#hasNul);
    return this.#decoder.take();
  }

  /** Moves on to the next place where a line's kind may show, decoding any body on the way. */
  #passOver(passage: Text, start: number): number {
    const { text } = passage;
    if (this.#place === "body") {
      const dash = text.indexOf("-", start);
      const end = dash < 0 ? text.length : dash;
      this.#decoder.write(excerpt(passage, start, end));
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
  #readLine(line: string, rest: Text): number {
    const boundary = BOUNDARY.exec(line);
    if (boundary) {
      this.#readBoundary(boundary[1], boundary[2], rest.offsetOf(0));
      return boundary[0].length;
    }
    if (this.#place === "body") {
      if (line.startsWith("--")) throw this.#chooser.missingEnd(rest.offsetOf(0));
      // The decoder refuses the dash, in its own words.
      this.#decoder.write(excerpt(rest, 0, 1));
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
      if (this.#place === "body") this.#decoder.end(offset);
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
  #isHeaderLine(line: string, rest: Text): boolean {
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
