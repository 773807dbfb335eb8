import { DecoderCore } from "./decoder-core.js";
import type { Bytes, Chunk } from "./input.js";
import type { DecodeOptions } from "./options.js";
import { TextReader } from "./text-reader.js";

/** Decodes one input that is base64 from start to end. */
export class PlainDecoder extends DecoderCore {
  readonly #reader: TextReader;

  constructor(options: DecodeOptions = {}) {
    super(options);
    this.#reader = new TextReader(options.whitespace !== "error");
  }

  /** Takes at most a block. The empty string ends the input. */
  read(block: Chunk): void {
    if (!this.isEnded) this.write(this.#reader.read(block));
    if (block === "") this.end(this.#reader.length);
  }

  push(block: Chunk): Bytes {
    this.read(block);
    return this.take();
  }
}
