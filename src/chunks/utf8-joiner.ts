import { type Chunk, concatenate } from "./chunk.js";
import { encodeUtf8 } from "./utf8.js";

/** Turns chunks into UTF-8, and rejoins a surrogate pair that is split between two of them. */
export class Utf8Joiner {
  #held = "";

  push(chunk: Chunk): Uint8Array {
    if (typeof chunk !== "string" || !/[\ud800-\udbff]/.test(chunk.slice(-1))) {
      // An empty chunk between the two halves of a pair must not turn the first half into U+FFFD.
      return chunk.length > 0 ? this.finish(chunk) : new Uint8Array(0);
    }
    const bytes = this.finish(chunk.slice(0, -1));
    this.#held = chunk.slice(-1);
    return bytes;
  }

  finish(last: Chunk = ""): Uint8Array {
    const held = this.#held;
    this.#held = "";
    if (typeof last === "string") return encodeUtf8(held + last);
    return held ? concatenate([encodeUtf8(held), last]) : last;
  }
}
