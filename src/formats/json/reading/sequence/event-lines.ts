import { afterHeld, excerpt, holdBack, type StringPassage } from "../../../../chunks/passage.js";
import type { PassageReader } from "../json-decoder.js";
import type { Events } from "./events.js";

/** Enough of a line to hold the longest field name that matters, its colon and a space. */
const HEAD_LENGTH = "event: ".length;
const HEAD = /^(data|event)(: ?|$)/;

/**
 * Cuts server-sent events into lines and fields, as the HTML standard has them. It passes a `data`
 * line on as it arrives, so lines of any length take no memory.
 */
export class EventLines implements PassageReader {
  readonly #events: Events;
  /** The current line's field, or `undefined` at its start. Only two of them matter. */
  #field: string | undefined;
  /** The start of an `event` line's value. */
  #name = "";
  #held: StringPassage | undefined;
  #followsCarriageReturn = false;

  constructor(events: Events) {
    this.#events = events;
  }

  push(next: StringPassage): void {
    const passage = afterHeld(this.#held, next);
    const { text } = passage;
    if (!text) return;
    let start = this.#followsCarriageReturn && text[0] === "\n" ? 1 : 0;
    this.#followsCarriageReturn = text.endsWith("\r");
    this.#held = undefined;

    // Each search is a `memchr`, and is kept until the line passes it.
    let lineFeed = -1;
    let carriageReturn = -1;
    while (start < text.length) {
      if (lineFeed < start) lineFeed = indexOrEnd(text, "\n", start);
      if (carriageReturn < start) carriageReturn = indexOrEnd(text, "\r", start);
      const end = Math.min(lineFeed, carriageReturn);
      if (end === text.length && this.#field === undefined && end - start < HEAD_LENGTH) {
        this.#held = holdBack(passage, start);
        return;
      }
      this.#read(passage, start, end);
      if (end < text.length) this.#endLine(passage.offsetOf(end));
      start = end + (end === carriageReturn && lineFeed === end + 1 ? 2 : 1);
    }
  }

  /** Unlike the standard, this counts a last event with no blank line. JSON shows if it was cut. */
  finish(offset: number): void {
    if (this.#held) this.#read(this.#held, 0, this.#held.text.length);
    if (this.#field === "event") this.#endLine(offset);
    this.#events.finish(offset);
  }

  #read(passage: StringPassage, start: number, end: number): void {
    if (start === end) return;
    if (this.#field === undefined) {
      const head = HEAD.exec(passage.text.slice(start, Math.min(end, start + HEAD_LENGTH)));
      this.#field = head?.[1] ?? "other";
      if (this.#field === "data") this.#events.beginLine(passage.offsetOf(start));
      start += head?.[0].length ?? 0;
    }
    if (this.#field === "data") this.#events.push(excerpt(passage, start, end));
    if (this.#field === "event" && this.#name.length <= "error".length) {
      this.#name += passage.text.slice(start, end);
    }
  }

  #endLine(offset: number): void {
    if (this.#field === undefined) this.#events.finish(offset);
    if (this.#name === "error") this.#events.markAsError();
    this.#field = undefined;
    this.#name = "";
  }
}

function indexOrEnd(text: string, character: string, start: number): number {
  const index = text.indexOf(character, start);
  return index < 0 ? text.length : index;
}
