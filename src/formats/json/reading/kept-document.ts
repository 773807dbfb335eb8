import type { StringPassage } from "../../../chunks/passage.js";
import { checkCount, type DecodeOptions } from "../../../codec/options.js";
import { tooLarge } from "./causes.js";
import { JsonError } from "./error.js";
import type { FieldFinder } from "./field-finder.js";
import type { PassageReader } from "./json-decoder.js";
import { Scanner } from "./scanner.js";
import { type StringSink, standalone } from "./strings.js";

export interface DocumentOptions extends DecodeOptions {
  /** The limit on all of a document but the matched fields' contents. The default is 16 MiB. */
  maxDocumentBytes?: number | undefined;
}

export function documentLimit({ maxDocumentBytes = 16 * 1024 * 1024 }: DocumentOptions): number {
  return checkCount("maxDocumentBytes", maxDocumentBytes);
}

/** Scans one document, and keeps its text without the matched fields' contents, up to a limit. */
export class KeptDocument implements PassageReader {
  readonly #scanner: Scanner;
  readonly #limit: number;
  #text = "";
  /** What has been kept of the current passage. Joined at its end, it takes far less memory. */
  #pieces: string[] = [];
  /** Where keeping starts in the current passage. */
  #start = 0;
  #isInField = false;
  /** The offset of the first character over the limit. Each field moves it on. */
  #firstOver: number;

  /** `sequenceOffset` is where the document starts, if it is one of several. */
  constructor(finder: FieldFinder, limit: number, sequenceOffset?: number) {
    this.#limit = limit;
    this.#firstOver = (sequenceOffset ?? 0) + limit;
    this.#scanner = new Scanner(finder, {
      isInSequence: sequenceOffset !== undefined,
      onScanned: (passage: StringPassage, index: number): void => {
        if (!this.#isInField) this.#keep(passage, index);
        const pieces = this.#pieces;
        this.#pieces = [];
        this.#text += pieces.length === 1 ? standalone(pieces[0]) : pieces.join("");
      },
    });
  }

  /** In a sequence, returns what follows the document once that is complete. */
  push(passage: StringPassage): StringPassage | undefined {
    try {
      return this.#scanner.push(passage);
    } catch (error) {
      // With smaller chunks, the limit would have been noticed first.
      if (error instanceof JsonError && !this.#isInField) this.#checkLimit(error.offset);
      throw error;
    }
  }

  finish(offset: number): void {
    this.#scanner.finish(offset);
  }

  /** Leaves out the string whose opening quote is at `index`, and keeps `standIn` as its content. */
  divert(passage: StringPassage, index: number, standIn: string, sink: StringSink): StringSink {
    this.#keep(passage, index + 1);
    if (standIn) this.#pieces.push(standIn);
    this.#isInField = true;
    const contentOffset = passage.offsetOf(index + 1);
    return {
      refusesControls: sink.refusesControls === true,
      push: (content: StringPassage): void => sink.push(content),
      finish: (last: StringPassage, quote: number): void => {
        sink.finish(last, quote);
        this.#firstOver += last.offsetOf(quote) - contentOffset;
        this.#isInField = false;
        this.#start = quote;
      },
    };
  }

  /** Whether some key could be `key`, spelled out or with escapes. That can spare a parse. */
  mayHave(key: string): boolean {
    return this.#text.includes(key) || this.#text.includes("\\u");
  }

  parse(): unknown {
    return JSON.parse(this.#text);
  }

  #keep(passage: StringPassage, index: number): void {
    this.#checkLimit(passage.offsetOf(index));
    if (index > this.#start) this.#pieces.push(passage.text.slice(this.#start, index));
    this.#start = 0;
  }

  #checkLimit(offset: number): void {
    if (offset > this.#firstOver) throw tooLarge(this.#firstOver, this.#limit);
  }
}
