import type { StringPassage } from "../../chunks/passage.js";
import type { JsonError } from "../error.js";
import { DocumentReader } from "../matching/document-reader.js";
import { parseText } from "../matching/retained-text.js";
import { remoteError, strayLine } from "../messages.js";
import type { Documents } from "./sequence.js";

/** An object among events, with no `data:` in front. It is a sender's error, a keep-alive, or a fault. */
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

  get isComplete(): boolean {
    return this.#reader.scanner.isComplete;
  }

  /** Reads on over any number of lines, and judges the object at its end. */
  read(passage: StringPassage, start: number): number {
    const { kept } = this.#reader;
    const stop = this.#reader.read(passage, start, passage.text.length);
    if (!this.isComplete) return stop;
    if (this.#documents.reportsError(kept)) {
      throw remoteError(passage.offsetOf(stop), parseText(kept.text));
    }
    if (!kept.reports.saysNothing) throw this.#fault;
    return stop;
  }
}
