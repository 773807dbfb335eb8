import { afterHeld, excerpt, holdBack, type StringPassage } from "../../chunks/passage.js";
import { standalone } from "../../chunks/text-builder.js";
import { JsonError } from "../error.js";
import { unexpectedCharacter } from "../messages.js";
import {
  endOfWhitespace,
  OPEN_BRACE,
  OPEN_BRACKET,
  QUOTE,
  RECORD_SEPARATOR,
} from "../syntax/characters.js";
import { Report } from "./sender-text.js";
import type { Documents } from "./sequence.js";

/** What the standard calls an event that has no name. */
const DEFAULT_NAME = "message";

/** Reads the data of one server-sent event after another: a document, a report or plain text. */
export class Event {
  readonly #documents: Documents;
  #name: string | undefined;
  #lastName = "";
  #isError = false;
  #hasData = false;
  /** Whether the data has had anything but whitespace. */
  #hasContent = false;
  #wasCompleteBeforeLine = false;
  /** Whether the event was named `error` first, so that all its data is only a report. */
  #isReport = false;
  /** Data that may be plain text. The name that excuses it may come last, so its fault waits. */
  #text: Report | undefined;
  #fault: JsonError | undefined;
  /** An escape that the last line ended in. */
  #cutEscape: StringPassage | undefined;

  constructor(documents: Documents) {
    this.#documents = documents;
  }

  /** Whether the current line is the last of a document, if that document is whole. */
  get endsDocument(): boolean {
    return this.#hasContent && !this.#wasCompleteBeforeLine && !this.#isPlainText;
  }

  setName(name: string): void {
    // The caller may keep the name. Most events repeat the last one, which saves the copy.
    if (name !== this.#lastName) this.#lastName = standalone(name);
    this.#name = this.#lastName || undefined;
    if (name !== "error") return;
    this.#isError = true;
    if (this.#hasData || !this.#documents.raisesErrors) return;
    this.#isReport = true;
    this.#text = new Report(this.#documents.search.limit);
  }

  /** A `data` line starts at `offset`. A line feed joins it to the last. */
  beginLine(offset: number): void {
    if (this.#hasData) {
      const joint = afterHeld(this.#cutEscape, { text: "\n", offsetOf: (): number => offset });
      this.read(joint, 0, joint.text.length, false);
    } else {
      this.#documents.reader.fields.event = this.#name;
    }
    this.#hasData = true;
    this.#wasCompleteBeforeLine = this.#documents.isComplete;
  }

  /** Returns where it stopped. `mayGoOn` says whether the line may go on after `end`. */
  read(passage: StringPassage, start: number, end: number, mayGoOn: boolean): number {
    const { text } = passage;
    let index = start;
    if (!this.#hasContent && !this.#isReport) {
      index = endOfWhitespace(text, start, end);
      if (index === end) return end;
      this.#hasContent = true;
      if (!startsJson(text.charCodeAt(index)))
        this.#text = new Report(this.#documents.search.limit);
    }
    if (!this.#text) return this.#readDocument(passage, index, end, mayGoOn);

    this.#text.push(text.slice(index, end));
    try {
      if (!this.#isReport && !this.#fault) this.#readDocument(passage, index, end, mayGoOn);
    } catch (error) {
      if (!(error instanceof JsonError)) throw error;
      this.#fault = error;
    }
    return end;
  }

  /** Ends the event at `offset`, and readies for the next. */
  finish(offset: number): void {
    const name = this.#name;
    const isPlainText = this.#isPlainText;
    if (this.#text && (this.#isReport || (this.#isError && isPlainText))) {
      throw this.#text.toError(offset);
    }
    if (isPlainText && name !== undefined && name !== DEFAULT_NAME) this.#documents.discard();
    else if (this.#fault) throw this.#fault;
    else this.#documents.finish(offset, name, this.#isError);
    this.#name = this.#text = this.#fault = undefined;
    this.#hasData = this.#hasContent = this.#isError = false;
  }

  get #isPlainText(): boolean {
    return this.#text !== undefined && this.#text.parse() === undefined;
  }

  #readDocument(passage: StringPassage, start: number, end: number, mayGoOn: boolean): number {
    const documents = this.#documents;
    const stop = documents.isComplete ? start : documents.read(passage, start, end, mayGoOn);
    if (!documents.isComplete) {
      if (stop < end && !mayGoOn) this.#cutEscape = holdBack(excerpt(passage, stop, end), 0);
      return stop;
    }
    const surplus = endOfWhitespace(passage.text, stop, end);
    if (surplus < end) throw unexpectedCharacter(passage, surplus, "the end of the event");
    return end;
  }
}

/** What starts so is never taken for plain text, so that a damaged document stays an error. */
function startsJson(code: number): boolean {
  return (
    code === OPEN_BRACE || code === OPEN_BRACKET || code === QUOTE || code === RECORD_SEPARATOR
  );
}
