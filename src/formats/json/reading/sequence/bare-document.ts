import type { StringPassage } from "../../../../chunks/passage.js";
import { remoteError, strayLine } from "../causes.js";
import { DocumentReader } from "../document.js";
import type { JsonError } from "../error.js";
import { parseText } from "../kept-document.js";
import type { Documents } from "./documents.js";

/** An object among events, with no `data:` in front. It is a sender's error, or else a fault. */
export class BareDocument {
  readonly #documents: Documents;
  readonly #reader: DocumentReader;
  readonly #fault: JsonError;

  constructor(documents: Documents, passage: StringPassage, start: number) {
    this.#documents = documents;
    this.#reader = new DocumentReader({ ...documents.search, patterns: [] }, true);
    this.#reader.kept.begin(passage.offsetOf(start));
    this.#fault = strayLine(passage, start);
  }

  /** Reads on over any number of lines, and throws at the object's end. */
  read(passage: StringPassage, start: number): number {
    const { scanner, kept } = this.#reader;
    const stop = this.#reader.read(passage, start, passage.text.length);
    if (!scanner.isComplete) return stop;
    if (!this.#documents.reportsError(kept)) throw this.#fault;
    throw remoteError(passage.offsetOf(stop), parseText(kept.text));
  }
}
