import { DecoderCore } from "./decoder-core.js";
import type { Bytes, Chunk } from "./input.js";
import type { DecodeOptions } from "./options.js";
import { TextReader } from "./text-reader.js";

/** Decodes one input that is base64 from start to end, a block at a time. */
export class PlainDecoder extends DecoderCore {
  readonly #readsMarks: boolean;
  #reader: TextReader;

  constructor(options: DecodeOptions = {}) {
    super(options);
    this.#readsMarks = options.whitespace !== "error";
    this.#reader = new TextReader(this.#readsMarks);
  }

  read(block: Chunk): void {
    if (!this.isStopped) this.write(this.#reader.read(block));
  }

  /** Ends the input, and gets ready for the next. */
  close(): void {
    this.read("");
    this.end(this.#reader.length);
    this.#reader = new TextReader(this.#readsMarks);
  }

  push(block: Chunk): Bytes {
    this.read(block);
    return this.take();
  }

  finish(): Bytes {
    this.close();
    return this.take();
  }
}
