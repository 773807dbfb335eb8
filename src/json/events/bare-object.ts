import type { StringPassage } from "../../chunks/passage.js";
import type { JsonError } from "../error.js";
import type { DocumentReader } from "../matching/document-reader.js";
import { parseText } from "../matching/retained-text.js";
import { remoteError, strayLine } from "../messages.js";
import type { Sequence } from "./sequence.js";

/**
 * A JSON object between events, with no `data:` in front. Some APIs send an error that way, or `{}`
 * to keep the connection alive. Any other such object is invalid.
 */
export class BareObject {
  readonly #sequence: Sequence;
  readonly #reader: DocumentReader;
  readonly #fault: JsonError;

  constructor(sequence: Sequence, passage: StringPassage, start: number) {
    this.#sequence = sequence;
    this.#reader = sequence.readerForBareObject();
    this.#reader.begin(passage.offsetOf(start));
    this.#fault = strayLine(passage, start);
  }

  get isComplete(): boolean {
    return this.#reader.isComplete;
  }

  /** Reads the object, over any number of lines. Then throws, unless it is a keep-alive. */
  read(passage: StringPassage, start: number): number {
    const stop = this.#reader.read(passage, start, passage.text.length);
    if (!this.isComplete) return stop;
    if (this.#sequence.reportsError(this.#reader)) {
      throw remoteError(passage.offsetOf(stop), parseText(this.#reader.text));
    }
    if (!this.#reader.saysNothing) throw this.#fault;
    return stop;
  }
}
