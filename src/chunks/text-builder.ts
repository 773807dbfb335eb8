/**
 * A piece that was cut from a block keeps all of that block alive, and a tiny piece takes many times
 * its size. Joining this many copies them, which ends both.
 */
const MOST_LOOSE_PIECES = 32;

/** Gathers a text from pieces of any size, in memory that follows its length. */
export class TextBuilder {
  length = 0;
  #joined = "";
  #loose: string[] = [];

  push(piece: string): void {
    if (!piece) return;
    this.length += piece.length;
    if (this.#loose.push(piece) < MOST_LOOSE_PIECES) return;
    this.#joined += this.#loose.join("");
    this.#loose = [];
  }

  toString(): string {
    return this.#loose.reduce((text, piece) => text + piece, this.#joined);
  }
}

/** A string cut from a larger one keeps all of that alive. This one does not. */
export function standalone(text: string): string {
  // V8 copies the shortest cuts anyway.
  return text.length < 13 ? text : JSON.parse(JSON.stringify(text));
}
