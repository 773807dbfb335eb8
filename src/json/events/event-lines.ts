import type { StringPassage } from "../../chunks/passage.js";
import { standalone } from "../../chunks/text-builder.js";
import { cutOff, strayLine } from "../messages.js";
import {
  CARRIAGE_RETURN,
  COLON,
  endOfWhitespace,
  LINE_FEED,
  OPEN_BRACE,
  SPACE,
} from "../syntax/characters.js";
import { endOfMatch } from "../syntax/strings.js";
import { BareObject } from "./bare-object.js";
import { EventReader } from "./event-reader.js";
import { SenderText } from "./sender-text.js";
import { LAST_WORD, type Sequence } from "./sequence.js";

const PLAIN_NAME = /[A-Za-z_][\w.-]{0,63}/y;
const LONGEST_EVENT_NAME = 1024;

/**
 * A "stray" line does not start with a field's name. It may be blank, `[DONE]`, JSON or
 * an error page.
 */
type Kind = "data" | "event" | "error" | "ignored" | "stray";

/**
 * Splits server-sent events into lines and fields, as the HTML standard does. The standard ignores
 * unknown lines. We refuse those that may be a sign of failure, such as `<html>`. A line of any
 * length takes constant memory.
 */
export class EventLines {
  readonly #sequence: Sequence;
  readonly #event: EventReader;
  /** The kind of the current line, or `undefined` at its start. */
  #kind: Kind | undefined;
  /** The value of an `event` line. */
  #name = "";
  /**
   * A copy of the last name, because the user may keep it. Events with the same name
   * share the copy.
   */
  #lastName = "";
  #errorField: SenderText | undefined;
  #bare: BareObject | undefined;

  #followsCarriageReturn = false;
  /**
   * The next LF and CR in this passage are cached. Otherwise each line would search all of it
   * for a CR.
   */
  #searched: StringPassage | undefined;
  #lineFeed = -1;
  #carriageReturn = -1;

  constructor(sequence: Sequence) {
    this.#sequence = sequence;
    this.#event = new EventReader(sequence);
  }

  get isInsideLine(): boolean {
    return this.#kind !== undefined;
  }

  /** Reads one line, or as much of it as has come. */
  read(passage: StringPassage, start: number, isLast: boolean): number {
    if (this.#bare) return this.#readBare(this.#bare, passage, start);
    const { text } = passage;
    const isRestOfPair = this.#followsCarriageReturn && text.charCodeAt(start) === LINE_FEED;
    this.#followsCarriageReturn = false;
    if (isRestOfPair) return start + 1;

    const end = this.#endOfLine(passage, start);
    const mayGoOn = end === text.length && !isLast;
    if (start < end) {
      const index = this.#kind ? start : this.#beginLine(passage, start, end, mayGoOn);
      if (!this.#kind) return start;
      const stop = this.#readValue(passage, index, end, mayGoOn);
      if (this.#bare) return this.#readBare(this.#bare, passage, stop);
      if (end === text.length || (this.#kind === "stray" && stop < end)) return stop;
    }
    if (this.#kind) this.#endLine(passage, end);
    else this.#event.finish(passage.offsetOf(end));
    this.#followsCarriageReturn = text.charCodeAt(end) === CARRIAGE_RETURN;
    return end + 1;
  }

  /**
   * The last event needs no blank line. Its last line needs no line break if it
   * completes a document.
   */
  finish(offset: number): void {
    const kind = this.#kind;
    const isCut = kind === "data" ? !this.#event.endsDocument : kind && kind !== "stray";
    if (kind) this.#endLine({ text: "", offsetOf: (): number => offset }, 0);
    if (!this.#bare) this.#event.finish(offset);
    if (isCut || this.#bare) throw cutOff(offset, false);
  }

  #endOfLine(passage: StringPassage, start: number): number {
    const { text } = passage;
    if (passage !== this.#searched) this.#lineFeed = this.#carriageReturn = -1;
    this.#searched = passage;
    if (this.#lineFeed < start) this.#lineFeed = indexOrEnd(text, "\n", start);
    if (this.#carriageReturn < start) this.#carriageReturn = indexOrEnd(text, "\r", start);
    return Math.min(this.#lineFeed, this.#carriageReturn);
  }

  /**
   * Sets the line's kind, and returns where its value starts. If the chunk ends too early to tell,
   * as after `dat`, the kind stays unset.
   */
  #beginLine(passage: StringPassage, start: number, end: number, mayGoOn: boolean): number {
    const { text } = passage;
    const isData = text.startsWith("data:", start);
    const colon = isData ? start + "data".length : endOfMatch(PLAIN_NAME, text, start);
    if (mayGoOn && colon + ": ".length > end) return start;
    if (colon < end && text.charCodeAt(colon) !== COLON) {
      this.#kind = "stray";
      return start;
    }
    this.#kind = isData ? "data" : kindOf(text.slice(start, colon));
    if (this.#kind === "data") this.#event.beginLine(passage.offsetOf(start));
    if (this.#kind === "error") this.#errorField = new SenderText(this.#sequence.limit);
    const hasSpace = colon + 1 < end && text.charCodeAt(colon + 1) === SPACE;
    return Math.min(end, colon + (hasSpace ? 2 : 1));
  }

  #readValue(passage: StringPassage, start: number, end: number, mayGoOn: boolean): number {
    const { text } = passage;
    if (this.#kind === "data") return this.#event.read(passage, start, end, mayGoOn);
    if (this.#kind === "stray") return this.#readStray(passage, start, end, mayGoOn);
    if (this.#kind === "event") {
      this.#name += text.slice(
        start,
        Math.min(end, start + LONGEST_EVENT_NAME - this.#name.length),
      );
    }
    this.#errorField?.push(text.slice(start, end));
    return end;
  }

  #readStray(passage: StringPassage, start: number, end: number, mayGoOn: boolean): number {
    const { text } = passage;
    const first = endOfWhitespace(text, start, end);
    if (first === end) return end;
    if (text.charCodeAt(first) === OPEN_BRACE) {
      this.#bare = new BareObject(this.#sequence, passage, first);
      return first;
    }
    if (mayGoOn && end - first < LAST_WORD.length) return first;
    if (text.startsWith(LAST_WORD, first)) {
      this.#event.finish(passage.offsetOf(first));
      this.#sequence.noteLastWord();
      return first + LAST_WORD.length;
    }
    // An indented comment is harmless. After the reply's ending, so is any line except `data:`.
    const isComment = text.charCodeAt(first) === COLON;
    const isHarmless = isComment || (this.#sequence.hasEnded && !text.startsWith("data:", first));
    if (!isHarmless) throw strayLine(passage, first);
    this.#kind = "ignored";
    return end;
  }

  #readBare(bare: BareObject, passage: StringPassage, start: number): number {
    const stop = bare.read(passage, start);
    if (bare.isComplete) this.#bare = undefined;
    return stop;
  }

  #endLine(passage: StringPassage, end: number): void {
    const errorField = this.#errorField;
    if (errorField && !errorField.saysNothing) throw errorField.toError(passage.offsetOf(end));
    this.#errorField = undefined;
    if (this.#kind === "event") {
      if (this.#name !== this.#lastName) this.#lastName = standalone(this.#name);
      this.#event.setName(this.#lastName);
    }
    this.#kind = undefined;
    this.#name = "";
  }
}

function kindOf(name: string): Kind {
  if (name === "data") return "data";
  if (name === "event") return "event";
  return name.toLowerCase() === "error" ? "error" : "ignored";
}

function indexOrEnd(text: string, character: string, start: number): number {
  const index = text.indexOf(character, start);
  return index < 0 ? text.length : index;
}
