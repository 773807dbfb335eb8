import type { StringPassage } from "../../../chunks/passage.js";
import { notAString } from "./causes.js";
import { LETTER_N, QUOTE } from "./characters.js";
import type { KeptDocument } from "./kept-document.js";
import { type Pattern, type Place, pointerOf } from "./pointer.js";
import type { StringSink } from "./strings.js";

/** Where the contents of the matched strings go, one after another. */
export interface Destination {
  /** As for a `StringSink`. */
  readonly refusesControls: boolean;
  open?(pattern: Pattern, place: Place): void;
  push(content: StringPassage): void;
  /** `offset` is that of the closing quote. */
  close(offset: number): void;
}

/** Takes each matched string out of the document, and sends its content to the destination. */
export class Fields implements StringSink {
  readonly refusesControls: boolean;
  readonly #kept: KeptDocument;
  readonly #destination: Destination;
  readonly #allowsNull: boolean;

  constructor(kept: KeptDocument, destination: Destination, allowsNull: boolean) {
    this.refusesControls = destination.refusesControls;
    this.#kept = kept;
    this.#destination = destination;
    this.#allowsNull = allowsNull;
  }

  /** `index` is that of the value's first character. */
  open(pattern: Pattern, place: Place, passage: StringPassage, index: number): this | undefined {
    const code = passage.text.charCodeAt(index);
    if (code === LETTER_N && this.#allowsNull) return undefined;
    if (code !== QUOTE) {
      throw notAString(pointerOf(place), passage.text[index], passage.offsetOf(index));
    }
    this.#kept.beginField(passage, index);
    this.#destination.open?.(pattern, place);
    return this;
  }

  push(content: StringPassage): void {
    this.#destination.push(content);
  }

  finish(passage: StringPassage, index: number): void {
    const offset = passage.offsetOf(index);
    this.#destination.close(offset);
    this.#kept.endField(index, offset);
  }
}
