/**
 * A piece that was cut from a block keeps all of that block alive, and a tiny piece takes many
 * times its size. Joining this many copies them, which ends both.
 */
const MOST_LOOSE_PIECES = 32;

/** Gathers a text from pieces of any size, in memory that follows its length. */
export class TextBuilder {
  length = 0;
  /** The joined parts, and then the loose pieces. */
  readonly #parts: string[] = [];
  /** Where each joined part ends. */
  readonly #ends: number[] = [];

  push(piece: string): void {
    if (piece.length === 0) return;
    this.length += piece.length;
    if (this.#parts.push(piece) - this.#ends.length < MOST_LOOSE_PIECES) return;
    this.#parts.push(this.#parts.splice(this.#ends.length).join(""));
    this.#ends.push(this.length);
  }

  /** Its time follows the slice's length, and not the whole text's. */
  slice(start = 0, end = this.length): string {
    let index = this.#partAt(start);
    let position = index > 0 ? this.#ends[index - 1] : 0;
    let text = "";
    for (; index < this.#parts.length && position < end; index++) {
      text += this.#parts[index].slice(Math.max(0, start - position), end - position);
      position += this.#parts[index].length;
    }
    return text;
  }

  /** The joined part that holds this position, or else the first loose piece. */
  #partAt(position: number): number {
    let low = 0;
    for (let high = this.#ends.length; low < high; ) {
      const middle = (low + high) >> 1;
      if (this.#ends[middle] <= position) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}

/** A string cut from a larger one keeps all of that alive. This one does not. */
export function standalone(text: string): string {
  // V8 copies the shortest cuts anyway. Joining an array copies the others.
  return text.length < 13 ? text : [text[0], text.slice(1)].join("");
}
