// Every entry point reads through here. A block goes this way, and never back:
//
//   reader -> framing -> document -> scanner -> path -> fields -> destination

import type { Chunk } from "../../chunks/chunk.js";
import { afterHeld, excerpt, holdBack, type StringPassage } from "../../chunks/passage.js";
import { UnicodeReader } from "../../chunks/unicode-reader.js";
import type { Decoder } from "../../codec/decoding/plain-reader.js";
import type { DocumentReader } from "../matching/document-reader.js";
import { notUtf8 } from "../messages.js";

/** Finds the documents in a text. */
export interface Framing {
  /** How many have ended so far, short of the text's end. */
  readonly count: number;
  /** Whether the text may stop here, even inside a character, and lose nothing. */
  readonly mayBeCut: boolean;
  /** Reads on, to the end of a document at most. Returns where it got to. */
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
    count: 0,
    mayBeCut: false,
    read: (passage: StringPassage, start: number): number =>
      document.read(passage, start, passage.text.length),
    finish: (offset: number): void => document.finish(offset),
    judge: (offset: number): void => document.checkMatches(offset),
  };
}

/**
 * Turns blocks into text for a framing, and holds back whatever that leaves for later. `push` and
 * `finish` have two halves each, for a caller that must pause after every document.
 */
export class JsonReader implements Decoder {
  readonly #unicode = new UnicodeReader();
  readonly #framing: Framing;
  /** What is still to be read, from `#index` on. */
  #passage: StringPassage | undefined;
  #index = 0;
  /** Where the bytes stop being UTF-8, just after the passage. */
  #malformedOffset: number | undefined;

  constructor(framing: Framing) {
    this.#framing = framing;
  }

  push(block: Chunk): void {
    this.load(block);
    while (this.readDocument());
  }

  finish(): void {
    this.readRest();
    this.judge();
  }

  load(block: Chunk): void {
    const next = this.#unicode.push(block);
    const { firstMalformed } = next;
    if (firstMalformed !== undefined) this.#malformedOffset = next.offsetOf(firstMalformed);
    this.#passage = afterHeld(this.#passage, excerpt(next, 0, firstMalformed));
  }

  /** Reads on to the end of a document. Returns false if it needs another block first. */
  readDocument(isLast = false): boolean {
    const passage = this.#passage;
    if (!passage) return false;
    const { count } = this.#framing;
    for (let start = -1; start < this.#index; ) {
      start = this.#index;
      this.#index = this.#framing.read(passage, start, isLast);
      if (this.#framing.count > count) return true;
    }
    if (this.#malformedOffset !== undefined) throw notUtf8(this.#malformedOffset);
    this.#passage = holdBack(passage, this.#index);
    this.#index = 0;
    return false;
  }

  /** This ends one document at most, because so little is ever held back. */
  readRest(): void {
    while (this.readDocument(true));
    this.#framing.finish(this.#unicode.length);
    const cutCharacter = this.#unicode.finish();
    if (cutCharacter.text && !this.#framing.mayBeCut) throw notUtf8(cutCharacter.offsetOf(0));
  }

  judge(): void {
    this.#framing.judge(this.#unicode.length);
  }
}
