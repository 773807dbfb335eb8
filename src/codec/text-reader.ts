import { halfUnit } from "./causes.js";
import { type Chunk, concatenate, slice } from "./input.js";

/** A stretch of text, and where it stands in the whole input. */
export interface Passage<Text extends Chunk = Chunk> {
  readonly text: Text;
  /** The offset in the input of the character at `index`, which may be the text's length. */
  offsetOf(index: number): number;
}

const BYTE_ORDER_MARK = 0xfeff;
const NO_BYTES: Uint8Array = /* @__PURE__ */ new Uint8Array(0);

/**
 * The front of every reader in the package. It skips a byte-order mark, turns UTF-16 into strings
 * and counts offsets.
 */
export class TextReader {
  /** The length of the input so far. */
  length = 0;
  #expectsMark: boolean;
  /** Known only for UTF-16. */
  #isLittleEndian: boolean | undefined;
  /** The start of a mark, or half a UTF-16 unit. */
  #held = NO_BYTES;

  constructor(readsMarks: boolean) {
    this.#expectsMark = readsMarks;
  }

  /** Takes at most a block. The empty string ends the input, and releases what was held. */
  read(chunk: Chunk): Passage {
    let offset = this.length - this.#held.length;
    let text = this.#held.length ? this.#afterHeld(chunk) : chunk;
    this.length += chunk.length;
    this.#held = NO_BYTES;

    if (this.#expectsMark) {
      const markLength = this.#readMark(text);
      offset += markLength;
      text = slice(text, markLength);
    }
    if (this.#isLittleEndian === undefined || typeof text === "string") {
      return { text, offsetOf: (index: number): number => offset + index };
    }
    return { text: this.#readUtf16(text), offsetOf: (index: number): number => offset + 2 * index };
  }

  #afterHeld(chunk: Chunk): Chunk {
    if (typeof chunk !== "string") return concatenate(this.#held, chunk);
    if (!this.#expectsMark) throw halfUnit(this.length);
    return String.fromCharCode(...this.#held) + chunk;
  }

  /** Returns how much of the text belongs to a mark, or may yet turn out to. */
  #readMark(text: Chunk): number {
    this.#expectsMark = false;
    if (typeof text === "string") return text.charCodeAt(0) === BYTE_ORDER_MARK ? 1 : 0;
    const start = String.fromCharCode(...text.subarray(0, 3));
    if (/^(\xff\xfe|\xfe\xff)/.test(start)) {
      this.#isLittleEndian = text[0] === 0xff;
      return 2;
    }
    if (start === "\xef\xbb\xbf") return 3;
    if (!/^(\xff|\xfe|\xef\xbb?)$/.test(start)) return 0;
    this.#expectsMark = true;
    this.#held = new Uint8Array(text);
    return text.length;
  }

  /** Not `TextDecoder`, which would replace the halves of a pair that two chunks share. */
  #readUtf16(bytes: Uint8Array): string {
    const view = new DataView(bytes.buffer, bytes.byteOffset);
    const units = new Uint16Array(bytes.length >> 1).map((_, index) =>
      view.getUint16(2 * index, this.#isLittleEndian),
    );
    this.#held = new Uint8Array(bytes.subarray(units.byteLength));
    let text = "";
    // A call takes only so many arguments.
    for (let start = 0; start < units.length; start += 4096) {
      text += Reflect.apply(String.fromCharCode, undefined, units.subarray(start, start + 4096));
    }
    return text;
  }
}
