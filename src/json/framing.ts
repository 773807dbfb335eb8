import type { StringPassage } from "../chunks/passage.js";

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
