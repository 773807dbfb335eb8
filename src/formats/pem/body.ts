import type { Output } from "../../chunks/output.js";
import { excerpt, find, type StringPassage } from "../../chunks/passage.js";
import { DecoderCore } from "../../codec/decoding/decoder-core.js";
import type { DecodeOptions } from "../../codec/options.js";

/** RFC 9580 has readers ignore this line, even if it is malformed. */
const CHECKSUM = /^=[^\s=-]{1,8}(?=[\s-]|$)/;

const DASH_ESCAPE_OR_CHECKSUM = /[-\\=]/g;

/** Decodes the base64 of one block. */
export class Body {
  readonly #core: DecoderCore;
  readonly #isPgp: boolean;
  #followsWhitespace = true;

  constructor(output: Output, label: string, whitespace: DecodeOptions["whitespace"]) {
    this.#core = new DecoderCore(output, { whitespace }, { isFixed: true });
    this.#isPgp = label.startsWith("PGP ");
  }

  /** Where the base64 may stop. Most blocks need only the far faster search for a dash. */
  endOfRun(text: string, start: number, readsEscapes: boolean): number {
    if (this.#core.isFinished) return find(/\S/g, text, start);
    if (readsEscapes || this.#isPgp) return find(DASH_ESCAPE_OR_CHECKSUM, text, start);
    const dash = text.indexOf("-", start);
    return dash < 0 ? text.length : dash;
  }

  push(passage: StringPassage): void {
    if (!passage.text) return;
    this.#core.push(passage);
    this.#followsWhitespace = /\s/.test(passage.text.slice(-1));
  }

  /** Reads on where a run stopped. Returns how much that used, or 0 if only an END line would do. */
  readStop(line: string, rest: StringPassage): number {
    if (this.#core.isFinished || line.startsWith("--")) return 0;
    const checksum = this.#isPgp && this.#followsWhitespace && CHECKSUM.exec(line);
    if (checksum) {
      this.#core.finish(rest.offsetOf(0));
      return checksum[0].length;
    }
    // This is padding, or else the decoder refuses it in its own words.
    this.push(excerpt(rest, 0, 1));
    return 1;
  }

  finish(offset: number): void {
    this.#core.finish(offset);
  }
}
