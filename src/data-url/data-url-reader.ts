import type { Chunk } from "../chunks/chunk.js";
import type { Output } from "../chunks/output.js";
import { afterHeld, excerpt, holdBack, type StringPassage, unescaped } from "../chunks/passage.js";
import { UnicodeReader } from "../chunks/unicode-reader.js";
import { DecoderCore } from "../codec/decoding/decoder-core.js";
import type { FormatReader } from "../codec/decoding/format-reader.js";
import { halfUnit } from "../codec/decoding/messages.js";
import { HeaderReader } from "./header-reader.js";

const PERCENT_ESCAPES = /%[\da-f]{2}/gi;
const UNFINISHED_ESCAPE = /%[\da-f]?$/i;

function undoPercentEscapes(passage: StringPassage): StringPassage {
  const { text } = passage;
  if (!text.includes("%")) return passage;
  const toCharacter = (sequence: string): string =>
    String.fromCharCode(Number.parseInt(sequence.slice(1), 16));
  const widthAt = (position: number): number =>
    text.slice(position, position + 3).search(PERCENT_ESCAPES) === 0 ? 3 : 1;
  return unescaped(passage, text.replace(PERCENT_ESCAPES, toCharacter), widthAt);
}

export class DataUrlReader implements FormatReader {
  readonly #reader = new UnicodeReader(halfUnit);
  readonly #header = new HeaderReader();
  readonly #core: DecoderCore;
  readonly #onMediaType: (mediaType: string) => void;
  /** The start of a percent escape. */
  #held: StringPassage | undefined;

  constructor(output: Output, onMediaType: (mediaType: string) => void) {
    this.#core = new DecoderCore(output, {}, { hasFixedOptions: true });
    this.#onMediaType = onMediaType;
  }

  push(block: Chunk): void {
    if (!this.#core.isFinished) this.#read(this.#reader.push(block));
  }

  /** `isWhole` says that the input cannot have been cut. A stream never knows that. */
  finish(isWhole = false): void {
    if (this.#core.isFinished) return;
    this.#read(this.#reader.finish());
    if (isWhole) this.#header.noteWholeValue();
    this.#header.finish(this.#reader.length);
    if (this.#held) this.#core.push(this.#held);
    this.#core.finish(this.#reader.length);
  }

  #read(next: StringPassage): void {
    const passage = afterHeld(this.#held, next);
    const { text } = passage;
    const start = this.#header.push(passage);
    if (this.#header.mediaType === undefined) return;
    this.#onMediaType(this.#header.mediaType);

    const fragment = text.indexOf("#", start);
    const unfinished = UNFINISHED_ESCAPE.exec(text.slice(-2))?.[0].length ?? 0;
    const end = fragment >= 0 ? fragment : text.length - unfinished;
    this.#core.push(undoPercentEscapes(excerpt(passage, start, end)));
    if (fragment >= 0) this.#core.finish(passage.offsetOf(end));
    else this.#held = holdBack(passage, end);
  }
}
