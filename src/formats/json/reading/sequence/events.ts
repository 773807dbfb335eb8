import { afterHeld, excerpt, holdBack, type StringPassage } from "../../../../chunks/passage.js";
import { TextBuilder } from "../../../../chunks/text-builder.js";
import { remoteError, unexpectedCharacter } from "../causes.js";
import { CARRIAGE_RETURN, COLON, endOfWhitespace, LINE_FEED, SPACE } from "../characters.js";
import type { Documents } from "./documents.js";

/** Enough of a line to hold the longest field name that matters, its colon and a space. */
const HEAD_LENGTH = "event: ".length;

/**
 * Reads server-sent events as the HTML standard has them, with one document in the data of each.
 * It passes a `data` line on as it arrives, so lines of any length take no memory.
 */
export class Events {
  readonly #documents: Documents;
  /** The current line's field, or `undefined` at its start. Only two of them matter. */
  #field: "data" | "event" | "other" | undefined;
  #followsCarriageReturn = false;
  /** Each search for a line's end is a `memchr`, and is kept until a line passes it. */
  #searched: StringPassage | undefined;
  #lineFeed = -1;
  #carriageReturn = -1;

  /** The start of an `event` line's value. */
  #name = "";
  #hasData = false;
  #isError = false;
  /** The data of an event that was named `error` first. It need not be JSON. */
  #report: TextBuilder | undefined;
  /** An escape that the last `data` line ended in. */
  #cutEscape: StringPassage | undefined;

  constructor(documents: Documents) {
    this.#documents = documents;
  }

  /** Reads one line, or as much of it as has come. */
  read(passage: StringPassage, start: number, isLast: boolean): number {
    const { text } = passage;
    const isRestOfPair = this.#followsCarriageReturn && text.charCodeAt(start) === LINE_FEED;
    this.#followsCarriageReturn = false;
    if (isRestOfPair) return start + 1;

    const end = this.#endOfLine(passage, start);
    const mayGoOn = end === text.length && !isLast;
    let index = start;
    if (!this.#field && start < end) {
      if (mayGoOn && end - start < HEAD_LENGTH) return start;
      index = this.#beginLine(passage, start, end);
    }
    const stop = this.#field === "data" ? this.#readData(passage, index, end, mayGoOn) : end;
    if (this.#field === "event" && this.#name.length <= "error".length) {
      this.#name += text.slice(index, end);
    }
    if (end === text.length) return stop;

    if (stop < end) this.#cutEscape = holdBack(excerpt(passage, stop, end), 0);
    if (this.#field) this.#endLine();
    else this.#endEvent(passage.offsetOf(end));
    this.#followsCarriageReturn = text.charCodeAt(end) === CARRIAGE_RETURN;
    return end + 1;
  }

  /** Unlike the standard, this counts a last event with no blank line. JSON shows if it was cut. */
  finish(offset: number): void {
    this.#endLine();
    this.#endEvent(offset);
  }

  #endOfLine(passage: StringPassage, start: number): number {
    const { text } = passage;
    if (passage !== this.#searched) this.#lineFeed = this.#carriageReturn = -1;
    this.#searched = passage;
    if (this.#lineFeed < start) this.#lineFeed = indexOrEnd(text, "\n", start);
    if (this.#carriageReturn < start) this.#carriageReturn = indexOrEnd(text, "\r", start);
    return Math.min(this.#lineFeed, this.#carriageReturn);
  }

  /** Returns where the field's value starts. */
  #beginLine(passage: StringPassage, start: number, end: number): number {
    const { text } = passage;
    const name = text.startsWith("data", start) ? "data" : "event";
    const colon = start + name.length;
    const isField =
      text.startsWith(name, start) && (colon === end || text.charCodeAt(colon) === COLON);
    this.#field = isField ? name : "other";
    if (this.#field === "data") this.#joinData(passage.offsetOf(start));
    const hasSpace = colon + 1 < end && text.charCodeAt(colon + 1) === SPACE;
    return Math.min(end, colon + (hasSpace ? 2 : 1));
  }

  /** A line feed joins a `data` line, which starts at `offset`, to the last. */
  #joinData(offset: number): void {
    if (this.#hasData) {
      const joint = afterHeld(this.#cutEscape, { text: "\n", offsetOf: (): number => offset });
      this.#readData(joint, 0, joint.text.length, false);
    }
    this.#hasData = true;
  }

  #readData(passage: StringPassage, start: number, end: number, mayGoOn: boolean): number {
    const documents = this.#documents;
    if (this.#report) {
      const room = documents.reader.kept.limit - this.#report.length;
      this.#report.push(passage.text.slice(start, Math.min(end, start + room)));
      return end;
    }
    let index = documents.isComplete ? start : documents.read(passage, start, end, mayGoOn);
    if (!documents.isComplete) return index;
    index = endOfWhitespace(passage.text, index, end);
    if (index < end) throw unexpectedCharacter(passage, index, "the end of the event");
    return end;
  }

  #endLine(): void {
    if (this.#name === "error" && this.#documents.raisesErrors) {
      this.#isError = true;
      if (!this.#hasData) this.#report = new TextBuilder();
    }
    this.#field = undefined;
    this.#name = "";
  }

  #endEvent(offset: number): void {
    if (this.#report) throw remoteError(offset, parsedIfJson(this.#report.toString()));
    this.#documents.finish(offset, this.#isError);
    this.#hasData = false;
  }
}

function indexOrEnd(text: string, character: string, start: number): number {
  const index = text.indexOf(character, start);
  return index < 0 ? text.length : index;
}

function parsedIfJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}
