import { standalone, TextBuilder } from "../../chunks/text-builder.js";
import type { JsonError } from "../error.js";
import { isNothing } from "../matching/error-detector.js";
import { remoteError } from "../messages.js";

/** Text from a sender that need not be JSON. Only its start is kept, up to a limit. */
export class SenderText {
  readonly #text = new TextBuilder();
  readonly #limit: number;

  constructor(limit = Infinity) {
    this.#limit = limit;
  }

  push(piece: string): void {
    this.#text.push(piece.slice(0, this.#limit - this.#text.length));
  }

  /** The parsed JSON, or `undefined` if this is plain text. */
  parse(): unknown {
    try {
      return JSON.parse(this.#text.slice());
    } catch {
      return undefined;
    }
  }

  /** Whether the text is an empty JSON value. A line such as `error: null` reports no error. */
  get saysNothing(): boolean {
    return isNothing(this.#text.slice()) && this.parse() !== undefined;
  }

  toError(offset: number): JsonError {
    const value = this.parse();
    return remoteError(offset, value === undefined ? standalone(this.#text.slice()) : value);
  }
}
