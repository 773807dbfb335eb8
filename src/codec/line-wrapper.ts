import { checkCount, checkOptions, choose, type WrapOptions } from "./options.js";

/**
 * Breaks text or bytes into lines. A line's ending is written only when something follows it, so
 * that a full last line can go without one.
 */
export class LineWrapper {
  /** `Infinity` when there is no wrapping. */
  readonly lineLength: number;
  readonly lineEnding: string;
  /** The characters on the current line. It is 0 only before the first one. */
  column = 0;
  readonly #finalEnding: string;

  constructor(options: WrapOptions, defaultLength: number) {
    checkOptions(options);
    const { lineLength = defaultLength, lineEnding = "\r\n" } = options;
    if (typeof lineEnding !== "string" || /[\x80-\uffff]/.test(lineEnding)) {
      throw new TypeError("lineEnding must be an ASCII string");
    }
    this.lineLength = checkCount("lineLength", lineLength) || Infinity;
    this.lineEnding = lineEnding;
    const hasFinalEnding = choose("finalLineEnding", options.finalLineEnding, [false, true]);
    this.#finalEnding = hasFinalEnding ? lineEnding : "";
  }

  /** The length that the next `count` characters have once wrapped. */
  measure(count: number, isLast?: boolean): number {
    const total = this.column + count;
    if (total === 0) return 0;
    const endings = Math.floor((total - 1) / this.lineLength) * this.lineEnding.length;
    return count + endings + (isLast ? this.#finalEnding.length : 0);
  }

  /** Accounts for characters that were wrapped elsewhere, or that need no ending among them. */
  advance(count: number): void {
    const total = this.column + count;
    this.column = total > this.lineLength ? ((total - 1) % this.lineLength) + 1 : total;
  }

  wrapText(text: string): string {
    let wrapped = "";
    let start = 0;
    for (let end = this.lineLength - this.column; end < text.length; end += this.lineLength) {
      wrapped += text.slice(start, end) + this.lineEnding;
      start = end;
    }
    this.advance(text.length);
    return wrapped + text.slice(start);
  }

  /** Wraps in place: `count` characters at the end move forward to fill the room that `measure` gave. */
  wrapBytes(bytes: Uint8Array, count: number): void {
    const end = bytes.length;
    let from = (end - count) | 0;
    // `| 0` keeps the loop in integers. These numbers pass through doubles, where JavaScriptCore
    // would leave them, at a tenth of the speed.
    let run = (this.lineLength - this.column) | 0;
    const lineLength = this.lineLength | 0;
    const { lineEnding } = this;
    this.advance(count);
    if (from === 0) return;
    const view = new DataView(bytes.buffer, bytes.byteOffset);
    // The gap closes with each ending, so the last line is in its place already.
    for (let to = 0; to < from; run = lineLength) {
      let moved = 0;
      // Eight bytes at a time is several times faster than `copyWithin`. The last step overshoots,
      // which needs room on both sides, and bytes that spell NaN might not survive as a number.
      if (to + 8 <= from && from + run + 8 <= end) {
        for (; moved < run; moved += 8) {
          const word = view.getFloat64(from + moved, true);
          if (Number.isNaN(word)) break;
          view.setFloat64(to + moved, word, true);
        }
      }
      if (moved < run) bytes.copyWithin(to + moved, from + moved, from + run);
      from += run;
      to = writeAscii(lineEnding, bytes, to + run);
    }
  }

  /** Returns what follows the last line, and starts afresh. */
  finish(): string {
    const ending = this.column ? this.#finalEnding : "";
    this.column = 0;
    return ending;
  }
}

/** For a few characters, which `TextEncoder` is slow to start on. Returns the next offset. */
export function writeAscii(text: string, target: Uint8Array, offset: number): number {
  for (let index = 0; index < text.length; index++) target[offset++] = text.charCodeAt(index);
  return offset;
}
