import type { Base64Field } from "../writing/base64-field.js";
import type { Part } from "../writing/parts.js";

/**
 * A client may decode the first 24 characters to find a file's type, so those are letters. But
 * decoding a whole placeholder must fail. A lenient decoder finds 25 symbols if it stops at the
 * bracket, or 81 if it skips invalid characters. Both leave one character over, which is an error.
 */
const OPENING = "PlaceholderForTheFileData(send this with uploads.fetch ";
const PLACEHOLDER = /PlaceholderForTheFileData\(send this with uploads\.fetch ([\da-f]{32})\)/g;

/**
 * An id survives any escaping. After `%20` it has two more hex digits in front, so match
 * from its end.
 */
const ID = /[\da-f]{32}(?![\da-f])/g;

/** The placeholders of one `Uploads`, and the files that they stand for. */
export class Placeholders {
  readonly #fields = new Map<string, Base64Field>();

  get isEmpty(): boolean {
    return this.#fields.size === 0;
  }

  add(field: Base64Field): string {
    const random = crypto.getRandomValues(new Uint8Array(16));
    const id = Array.from(random, (byte) => byte.toString(16).padStart(2, "0")).join("");
    this.#fields.set(id, field);
    return `${OPENING}${id})`;
  }

  /** Whether the text holds one of our placeholders, intact or not. */
  occurIn(text: string): boolean {
    for (const [id] of text.matchAll(ID)) if (this.#fields.has(id)) return true;
    return false;
  }

  /** Cuts the text at each intact placeholder of ours, and puts its field in that place. */
  replaceIn(text: string): Part[] {
    const parts: Part[] = [];
    let start = 0;
    for (const match of text.matchAll(PLACEHOLDER)) {
      const field = this.#fields.get(match[1]);
      if (!field) continue;
      parts.push(text.slice(start, match.index) + JSON.stringify(field.prefix).slice(1, -1), field);
      start = match.index + match[0].length;
    }
    return [...parts, text.slice(start)];
  }
}
