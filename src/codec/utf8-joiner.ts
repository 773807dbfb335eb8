import { utf8Encoder } from "../engines/utf8.js";
import { type Chunk, concatenate } from "./input.js";

/** Turns chunks into bytes, and rejoins a surrogate pair that two of them share. */
export class Utf8Joiner {
  #held = "";

  toBytes(chunk: Chunk, isLast?: boolean): Uint8Array {
    const held = this.#held;
    this.#held = "";
    if (typeof chunk !== "string")
      return held ? concatenate(utf8Encoder.encode(held), chunk) : chunk;
    const text = held + chunk;
    const isCut = !isLast && /[\ud800-\udbff]/.test(text.slice(-1));
    if (isCut) this.#held = text.slice(-1);
    return utf8Encoder.encode(isCut ? text.slice(0, -1) : text);
  }
}
