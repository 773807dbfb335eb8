import type { StringPassage } from "../../chunks/passage.js";
import type { TextBuilder } from "../../chunks/text-builder.js";
import { JsonError } from "../error.js";
import { fieldNotFound, WHERE_REFUSED } from "../messages.js";
import type { Pattern } from "../pointer.js";
import { Scanner } from "../syntax/scanner.js";
import { describesFields, Fields, type Matching } from "./field-matcher.js";
import { Path } from "./path-follower.js";
import { KeptDocument, parseText } from "./retained-text.js";

/** What an entry point looks for, and where that goes. */
export interface Search extends Matching {
  readonly patterns: readonly Pattern[];
  /** If nothing matches and there are any of these, that is an error. */
  readonly required: readonly Pattern[];
  /** On the rest of each document, if that must be kept. */
  readonly limit?: number;
}

/** Reads the text that a framing gives it: scanner, path and fields, and the document that is left. */
export class DocumentReader {
  readonly kept: KeptDocument;
  readonly scanner: Scanner;
  readonly fields: Fields;
  readonly #path: Path;
  readonly #search: Search;
  /** The last document that may say why nothing has matched. */
  #explanation: TextBuilder | undefined;

  constructor(search: Search, isInSequence: boolean) {
    this.kept = new KeptDocument(search.limit, describesFields(search));
    this.fields = new Fields(this.kept, search);
    this.#path = new Path(search.patterns, this.kept, this.fields);
    this.scanner = new Scanner(this.#path, isInSequence);
    this.#search = search;
  }

  /** Returns where the scanner stopped. */
  read(passage: StringPassage, start: number, end: number): number {
    this.kept.keepFrom(start);
    try {
      const stop = this.scanner.scan(passage, start, end);
      this.kept.keepTo(passage, stop);
      return stop;
    } catch (error) {
      // With smaller chunks, the limit would have been noticed first.
      if (error instanceof JsonError) this.kept.checkLimit(error.offset);
      throw error;
    }
  }

  /** Checks a document that ends at `offset`. */
  finish(offset: number): void {
    this.scanner.finish(offset);
    const { text, reports, isDropped } = this.kept;
    if (!this.fields.hasMatched && !isDropped && reports.hasMessage) this.#explanation = text;
  }

  /** Checks that an input which ends at `offset` held what was required. */
  checkMatches(offset: number): void {
    const { required, isSelective } = this.#search;
    const { hasMatched, hasRefused } = this.fields;
    if (hasMatched || required.length === 0) return;
    const advice = hasRefused ? WHERE_REFUSED : this.#path.clues.advice(required, isSelective);
    throw fieldNotFound(
      required,
      offset,
      advice,
      this.#explanation && parseText(this.#explanation),
    );
  }
}
