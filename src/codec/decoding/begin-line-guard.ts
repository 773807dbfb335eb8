import { characterAt } from "../../chunks/chunk.js";
import { excerpt, type Passage } from "../../chunks/passage.js";
import { WHITESPACE } from "../../engines/dialect.js";
import { beginLine } from "./messages.js";

/** PEM's, and RFC 4716's. */
const OPENINGS: readonly string[] = ["-----BEGIN ", "---- BEGIN "];

/**
 * Refuses a text that starts with a BEGIN line. Where `-` is a symbol, that line is all symbols and
 * spaces, and would decode to garbage.
 */
export class BeginLineGuard {
  /** What may be the start of such a line. */
  held = "";
  readonly #offsets: number[] = [];
  readonly #next: (passage: Passage) => void;
  #isDone = false;

  constructor(next: (passage: Passage) => void) {
    this.#next = next;
  }

  push(passage: Passage): void {
    let index = 0;
    for (; !this.#isDone && index < passage.text.length; index++) {
      const start = this.held + characterAt(passage.text, index);
      if (WHITESPACE.includes(start)) {
        this.#next(excerpt(passage, index, index + 1));
      } else if (OPENINGS.some((opening) => opening.startsWith(start))) {
        this.#offsets[this.held.length] = passage.offsetOf(index);
        this.held = start;
        if (OPENINGS.includes(start)) throw beginLine(this.#offsets[0]);
      } else {
        this.finish();
        break;
      }
    }
    this.#next(excerpt(passage, index));
  }

  restart(): void {
    this.#isDone = false;
  }

  /** Releases what was held. */
  finish(): void {
    const text = this.held;
    this.held = "";
    this.#isDone = true;
    if (text) this.#next({ text, offsetOf: (index: number): number => this.#offsets[index] });
  }
}
