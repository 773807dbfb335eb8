import type { StringPassage } from "../../../../chunks/passage.js";
import { remoteError } from "../causes.js";
import { isWhitespace, OPEN_BRACKET, RECORD_SEPARATOR } from "../characters.js";
import { DocumentReader, type Search } from "../document.js";

/** What several APIs send last, in the place of a document. */
const LAST_WORD = "[DONE]";

/** Reads one document after another, and tells a sender's errors. Each ends with `finish`. */
export class Documents {
  /** Whether the document, or the last word, has been read to its end. */
  isComplete = false;
  readonly reader: DocumentReader;
  readonly #onDocument: ((document: unknown) => void) | undefined;
  #hasBegun = false;

  constructor(search: Search, onDocument: ((document: unknown) => void) | undefined) {
    this.reader = new DocumentReader(search, true);
    this.#onDocument = onDocument;
  }

  get raisesErrors(): boolean {
    return !this.#onDocument;
  }

  /** Returns where it stopped. `mayGoOn` says whether more text may follow at `end`. */
  read(passage: StringPassage, start: number, end: number, mayGoOn: boolean): number {
    let index = start;
    if (!this.#hasBegun) {
      const { text } = passage;
      while (index < end && isBetweenDocuments(text.charCodeAt(index))) index++;
      if (index === end) return end;
      if (text.charCodeAt(index) === OPEN_BRACKET) {
        const word = text.slice(index, index + LAST_WORD.length);
        this.isComplete = word === LAST_WORD;
        if (this.isComplete) return index + word.length;
        if (mayGoOn && LAST_WORD.startsWith(word)) return index;
      }
      this.#hasBegun = true;
      this.reader.kept.begin(passage.offsetOf(index));
    }
    index = this.reader.read(passage, index, end);
    this.isComplete = this.reader.scanner.isComplete;
    return index;
  }

  /** Checks the document that ends at `offset`, if one has begun. */
  finish(offset: number, isErrorEvent = false): void {
    const kept = this.#hasBegun ? this.reader.kept : undefined;
    if (kept) this.reader.scanner.finish(offset);
    this.#hasBegun = this.isComplete = false;
    const onDocument = this.#onDocument;
    if (kept && onDocument) onDocument(kept.parse());
    else if (isErrorEvent || kept?.reportsError) throw remoteError(offset, kept?.parse());
  }
}

/** Whitespace, and RFC 7464's record separator. */
function isBetweenDocuments(code: number): boolean {
  return isWhitespace(code) || code === RECORD_SEPARATOR;
}
