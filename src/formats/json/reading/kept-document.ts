import type { StringPassage } from "../../../chunks/passage.js";
import { tooLarge } from "./causes.js";
import { standalone } from "./strings.js";

/** The text of a document with its handled fields emptied, up to a limit. */
export class KeptDocument {
  readonly #limit: number;
  #text = "";
  /** Where keeping starts in the current passage. */
  #start = 0;
  /** Where the content of the field that is being read starts. */
  #fieldOffset: number | undefined;
  /** The total length of the fields' contents, in the document's units. */
  #leftOut = 0;

  constructor(limit: number) {
    this.#limit = limit;
  }

  /** Keeps the passage up to `index`. What follows is a field's content, or the next passage. */
  keep(passage: StringPassage, index: number): void {
    if (this.#fieldOffset !== undefined) return;
    this.checkLimit(passage.offsetOf(index));
    this.#text += standalone(passage.text.slice(this.#start, index));
    this.#start = 0;
  }

  /** `index` is that of the opening quote. */
  enterField(passage: StringPassage, index: number): void {
    this.keep(passage, index + 1);
    this.#fieldOffset = passage.offsetOf(index + 1);
  }

  /** `index` is that of the closing quote. */
  leaveField(passage: StringPassage, index: number): void {
    this.#leftOut += passage.offsetOf(index) - (this.#fieldOffset ?? 0);
    this.#fieldOffset = undefined;
    this.#start = index;
  }

  /** Throws if the document was too large before `offset`. */
  checkLimit(offset: number): void {
    const firstOver = this.#limit + this.#leftOut;
    if (this.#fieldOffset === undefined && offset > firstOver) {
      throw tooLarge(firstOver, this.#limit);
    }
  }

  /** Parses the text, and puts each value at its path. */
  assemble(fields: Iterable<{ path: readonly string[]; value: unknown }>): unknown {
    const root: Record<string, unknown> = { document: JSON.parse(this.#text) };
    for (const { path, value } of fields) {
      // Every key here is an own property already, so even `__proto__` is an ordinary one.
      let holder = root;
      let key = "document";
      for (const next of path) {
        holder = holder[key] as Record<string, unknown>;
        key = next;
      }
      holder[key] = value;
    }
    return root.document;
  }
}
