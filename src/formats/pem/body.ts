import type { Output } from "../../chunks/output.js";
import { excerpt, find, type StringPassage } from "../../chunks/passage.js";
import { envelopeError } from "../../codec/decoding/causes.js";
import { DecoderCore } from "../../codec/decoding/decoder-core.js";
import type { Line } from "./lines.js";
import { missingEnd } from "./marker.js";

/** RFC 9580 has readers ignore this line, even if it is malformed. */
const CHECKSUM = /^=[^\s=-]{1,8}(?=[\s-]|$)/;

/** Whether a word looks like a full line of base64, and not like prose or a fingerprint. */
export function isWholeLine(word: string): boolean {
  return /^[a-z\d+/]{60,}=*$/i.test(word) && /[^\da-f]/i.test(word);
}

/** Decodes the base64 of one block. */
export class Body {
  readonly #core: DecoderCore;
  readonly #label: string;
  /** Most blocks need only the far faster search for a dash. */
  #stops: RegExp | undefined;
  #followsWhitespace = true;
  /** Of words after the BEGIN marker, which are base64 only if the body has no other line. */
  #wordsOffset: number | undefined;

  constructor(output: Output, label: string, skipsSpaces: boolean, readsEscapes: boolean) {
    const whitespace = skipsSpaces ? "skip" : "skip-newlines";
    this.#core = new DecoderCore(output, { whitespace }, { isFixed: true });
    this.#label = label;
    if (readsEscapes || label.startsWith("PGP ")) this.#stops = /[-\\=]/g;
  }

  readStart(line: Line): number {
    const { text, follows, firstSpace } = line;
    if (firstSpace && !this.#core.isFinished) this.push(firstSpace);
    if (!text) return 0;
    const offset = line.offsetOf(0);
    if (this.#core.isFinished || text.startsWith("--")) throw missingEnd(this.#label, offset);
    if (follows !== "text") this.#checkNotWords(line);
    const mayBeChecksum =
      this.#label.startsWith("PGP ") && (follows !== "text" || this.#followsWhitespace);
    const checksum = mayBeChecksum ? CHECKSUM.exec(text) : null;
    if (checksum) this.finish(offset);
    else this.push(excerpt(line, 0, 1));
    return checksum?.[0].length ?? 0;
  }

  passOver(passage: StringPassage, start: number): number {
    const { text } = passage;
    const stop = this.#stops ? find(this.#stops, text, start) : text.indexOf("-", start);
    const end = stop < 0 ? text.length : stop;
    if (end > start) this.push(excerpt(passage, start, end));
    return end;
  }

  push(passage: StringPassage): void {
    this.#core.push(passage);
    this.#followsWhitespace = /\s/.test(passage.text.slice(-1));
  }

  finish(offset: number): void {
    this.#core.finish(offset);
  }

  #checkNotWords({ text, follows, indentation, offsetOf }: Line): void {
    const advice = "Move them to a line above it. If they are base64, put a line break before them";
    if (this.#wordsOffset) throw envelopeError("Words after BEGIN", this.#wordsOffset, advice);
    if (follows !== "marker") return;
    const [first, second] = text.split(/\s+/);
    if (isWholeLine(first) || (indentation === 0 && !second)) return;
    this.#wordsOffset = offsetOf(0);
    this.#stops = /[-=\r\n]/g;
  }
}
