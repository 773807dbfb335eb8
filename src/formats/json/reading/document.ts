import type { StringPassage } from "../../../chunks/passage.js";
import { checkCount, type DecodeOptions } from "../../../codec/options.js";
import { JsonError } from "./error.js";
import { type Destination, Fields } from "./fields.js";
import { KeptDocument } from "./kept-document.js";
import { Path } from "./path.js";
import type { Pattern } from "./pointer.js";
import { Scanner } from "./scanner.js";

export interface DocumentOptions extends DecodeOptions {
  /** The limit on all of a document but the matched fields' contents. The default is 16 MiB. */
  maxDocumentBytes?: number | undefined;
}

export function documentLimit({ maxDocumentBytes = 16 * 1024 * 1024 }: DocumentOptions): number {
  return checkCount("maxDocumentBytes", maxDocumentBytes);
}

/** What an entry point looks for, and where that goes. */
export interface Search {
  readonly patterns: readonly Pattern[];
  /** If nothing matches and there are any of these, that is an error. */
  readonly required: readonly Pattern[];
  readonly destination: Destination;
  readonly allowsNull: boolean;
  /** On the rest of each document. With none, that is not kept. */
  readonly limit?: number;
}

/** Reads the text that a framing gives it: scanner, path and fields, and the document that is left. */
export class DocumentReader {
  readonly kept: KeptDocument;
  readonly scanner: Scanner;
  readonly #path: Path;
  readonly #required: readonly Pattern[];

  constructor(search: Search, isInSequence: boolean) {
    this.kept = new KeptDocument(search.limit);
    const fields = new Fields(this.kept, search.destination, search.allowsNull);
    this.#path = new Path(search.patterns, this.kept, fields);
    this.scanner = new Scanner(this.#path, isInSequence);
    this.#required = search.required;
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

  /** Checks that an input which ends at `offset` held what was required. */
  checkMatches(offset: number): void {
    this.#path.finish(this.#required, offset);
  }
}
