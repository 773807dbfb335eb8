import type { Chunk } from "../chunks/chunk.js";
import type { Output } from "../chunks/output.js";
import { find, type StringPassage } from "../chunks/passage.js";
import { UnicodeReader } from "../chunks/unicode-reader.js";
import { envelopeError, halfUnit } from "../codec/decoding/messages.js";
import type { DecodeOptions } from "../codec/options.js";
import { choose } from "../utils/arguments.js";
import type { BlockChooser } from "./block-chooser.js";
import { type BeginLine, BodyDecoder } from "./body-decoder.js";
import { HeaderFields } from "./header-fields.js";
import { type Line, type LineReader, LineSplitter } from "./line-splitter.js";
import { checkNotMislabelled, type Marker, markerOf } from "./marker.js";
import { WrappedMarker } from "./wrapped-marker.js";

/** The characters that may end a line or start a marker. */
const STOP = /[\r\n\\]|-(?![^-])/g;
/** A log may have dividers such as `---- BEGIN output`. Real labels are upper case, or SSH's. */
const PART_OF_BEGIN =
  /^(----[- ](B|BE|BEG|BEGI|BEGIN ?)|-----BEGIN [^a-z]*|---- BEGIN S(S(H(2.*)?)?)?)$/;

/** Up to its real break, a line with escapes may hold blocks, or be any text that quotes some. */
type Outside = {
  name: "outside";
  realLine: "plain" | "marked" | "quoting";
  wrappedMarker: WrappedMarker;
  isCut?: boolean;
};
/**
 * The margin is how far the message is indented: its BEGIN line, or the next if that was trimmed.
 */
type SignedText = { name: "signed text"; beginIndentation: number; margin?: number };
type InHeaders = { name: "headers"; headers: HeaderFields; body: BodyDecoder };
/** A block that is not chosen has no `body`. */
type InBody = { name: "body"; body?: BodyDecoder };
type State = Outside | SignedText | InHeaders | InBody;

/** Follows the lines of a text from state to state, and decodes the bodies of the chosen blocks. */
export class PemReader implements LineReader {
  /** Hears the label of each chosen block, once all its bytes are in the output. */
  onBlock: ((label: string) => void) | undefined;
  /** Inside a block, this holds only if an escape ended its BEGIN line. */
  readsEscapes = true;
  readonly #reader = new UnicodeReader(halfUnit);
  readonly #lines = new LineSplitter();
  readonly #chooser: BlockChooser;
  readonly #openBody: (begin: BeginLine) => BodyDecoder;
  #state: State = outside("plain");

  constructor(output: Output, chooser: BlockChooser, whitespace: DecodeOptions["whitespace"]) {
    const skipsAll =
      choose("whitespace", whitespace, ["skip", "skip-newlines", "error"]) === "skip";
    this.#chooser = chooser;
    this.#openBody = (begin: BeginLine): BodyDecoder =>
      new BodyDecoder(output, begin, skipsAll, this.readsEscapes);
  }

  push(block: Chunk): void {
    const passage = this.#reader.push(block);
    this.#chooser.lookForClues(passage.text);
    this.#lines.push(passage, this);
  }

  finish(): void {
    // A break settles the line that was held. It is whitespace wherever it lands.
    const { text, offsetOf } = this.#reader.finish();
    this.#lines.push({ text: `${text}\n`, offsetOf }, this);
    checkNothingIsOwed(this.#state, this.#reader.length);
    this.#chooser.finish(this.#reader.length);
  }

  passOver(passage: StringPassage, start: number): number {
    const state = this.#state;
    if (state.name === "body" && state.body) return state.body.passOver(passage, start);
    return find(STOP, passage.text, start);
  }

  readStart(line: Line): number {
    const state = this.#state;
    const marker = markerOf(line.text);
    if (state.name === "outside") return this.#readOutside(state, line, marker);
    if (state.name === "signed text") return this.#readSignedText(state, line, marker);
    const isInField = state.name === "headers" && line.follows === "text";
    if (marker && !isInField) return this.#cross(marker, line);
    if (state.name === "body") return state.body?.readStart(line) ?? 0;
    if (state.headers.takes(line)) return 0;
    this.#state = { name: "body", body: state.body };
    return state.body.readStart(line);
  }

  /** RFC 7468 allows any text around blocks. It must not hide a block that would then be lost. */
  #readOutside(state: Outside, line: Line, marker: Marker | undefined): number {
    const { text, follows } = line;
    if (follows === "break") state.realLine = "plain";
    if (!text || state.realLine === "quoting") return 0;
    const mayEnd = follows === "break" || state.realLine === "marked";
    if (marker && (marker.isBegin ? follows !== "text" : mayEnd)) return this.#cross(marker, line);
    if (follows === "text") return 0;
    checkNotMislabelled(line);
    const wrappedLabel = state.wrappedMarker.push(text);
    if (wrappedLabel !== undefined) this.#chooser.checkNotWanted(wrappedLabel, line.offsetOf(0));
    // A key that is only quoted must not have its later blocks pass for all of it.
    if (marker) state.realLine = "quoting";
    if (/^-+ ?BEGIN/.test(text)) state.realLine = "marked";
    state.isCut = PART_OF_BEGIN.test(text);
    return 0;
  }

  /**
   * RFC 9580 escapes a dash that starts a line of this text, but not one after a space or quote.
   */
  #readSignedText(state: SignedText, line: Line, marker: Marker | undefined): number {
    if (line.follows === "text" || line.follows === "marker") return 0;
    state.margin ??= Math.max(state.beginIndentation, line.indentation);
    if (marker?.start !== 0 || line.indentation > state.margin) return 0;
    if (marker.isBegin && marker.label === "PGP SIGNATURE") this.#state = { name: "body" };
    return this.#cross(marker, line);
  }

  #cross({ isBegin, isSsh, label, start, end }: Marker, line: Line): number {
    const state = this.#state;
    const offset = line.offsetOf(start);
    checkNothingIsOwed(state, offset);
    this.readsEscapes = !isBegin || (line.endsInEscape && !line.text.slice(end).trim());
    if (!isBegin) {
      this.#chooser.end(label, offset);
      if (state.name === "headers") state.headers.finish(offset);
      if ("body" in state) state.body?.finish(offset);
      if ("body" in state) this.onBlock?.(label);
      this.#state = outside("marked");
    } else if (state.name === "outside" && label === "PGP SIGNED MESSAGE") {
      this.#state = { name: "signed text", beginIndentation: line.indentation };
    } else if (this.#chooser.begin(label, offset)) {
      const body = this.#openBody({ label, width: line.indentation + end });
      this.#state = { name: "headers", headers: new HeaderFields(body, isSsh), body };
    } else {
      this.#state = { name: "body" };
    }
    return end;
  }
}

function outside(realLine: Outside["realLine"]): Outside {
  return { name: "outside", realLine, wrappedMarker: new WrappedMarker() };
}

function checkNothingIsOwed(state: State, offset: number): void {
  const isOwed = state.name === "signed text" || (state.name === "outside" && state.isCut);
  const line = state.name === "signed text" ? "a signature" : "the rest of a BEGIN line";
  if (isOwed) throw envelopeError(`Expected ${line}`, offset, "The text may be cut off or damaged");
}
