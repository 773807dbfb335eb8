// Every entry point reads through here. A block goes this way, and never back:
//
//   reader -> framing -> document -> scanner -> path -> fields -> destination

import type { Chunk } from "../../../chunks/chunk.js";
import { afterHeld, excerpt, holdBack, type StringPassage } from "../../../chunks/passage.js";
import type { Decoder } from "../../../codec/decoding/plain-decoder.js";
import { UnicodeReader } from "../../unicode-reader.js";
import { notUtf8 } from "./causes.js";
import type { DocumentReader } from "./document.js";

/** Finds the documents in a text. */
export interface Framing {
  /** Reads on, to the end of a document at most. Returns where it got to, or `start` to wait. */
  read(passage: StringPassage, start: number, isLast: boolean): number;
  /** Checks the document that is open when the text ends at `offset`. */
  finish(offset: number): void;
  /** Checks what only the whole input shows. */
  judge(offset: number): void;
}

/** The framing of an input that is one document. */
export function oneDocument(document: DocumentReader): Framing {
  document.kept.begin(0);
  return {
    read: (passage: StringPassage, start: number): number =>
      document.read(passage, start, passage.text.length),
    finish: (offset: number): void => document.scanner.finish(offset),
    judge: (offset: number): void => document.checkMatches(offset),
  };
}

/** Turns blocks into text for a framing, and holds back whatever that leaves for later. */
export class JsonReader implements Decoder {
  readonly #unicode = new UnicodeReader();
  readonly #framing: Framing;
  #held: StringPassage | undefined;

  constructor(framing: Framing) {
    this.#framing = framing;
  }

  push(block: Chunk): void {
    const next = this.#unicode.push(block);
    const { firstMalformed } = next;
    const passage = afterHeld(this.#held, excerpt(next, 0, firstMalformed));
    this.#held = holdBack(passage, this.#read(passage, false));
    if (firstMalformed !== undefined) throw notUtf8(next.offsetOf(firstMalformed));
  }

  finish(): void {
    const { length } = this.#unicode;
    if (this.#held) this.#read(this.#held, true);
    this.#framing.finish(length);
    const cutCharacter = this.#unicode.finish();
    if (cutCharacter.text) throw notUtf8(cutCharacter.offsetOf(0));
    this.#framing.judge(length);
  }

  #read(passage: StringPassage, isLast: boolean): number {
    for (let index = 0; ; ) {
      const next = this.#framing.read(passage, index, isLast);
      if (next === index) return index;
      index = next;
    }
  }
}
