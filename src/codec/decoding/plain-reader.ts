import { TextReader } from "../../chunks/bom-reader.js";
import type { Chunk } from "../../chunks/chunk.js";
import type { Output } from "../../chunks/output.js";
import type { DecodeOptions } from "../options.js";
import { DecoderCore } from "./decoder-core.js";

/** Reads an input a block at a time, and writes its bytes to the `Output` that it was given. */
export interface Decoder {
  push(block: Chunk): void;
  finish(): void;
}

/** Decodes one input that is base64 from start to end. */
export class PlainDecoder implements Decoder {
  readonly #core: DecoderCore;
  readonly #reader: TextReader;

  constructor(output: Output, options: DecodeOptions = {}) {
    this.#core = new DecoderCore(output, options);
    this.#reader = new TextReader(this.#core.skipsWhitespace);
  }

  push(block: Chunk): void {
    if (!this.#core.isFinished) this.#core.push(this.#reader.push(block));
  }

  finish(): void {
    if (!this.#core.isFinished) this.#core.push(this.#reader.finish());
    this.#core.finish(this.#reader.length);
  }
}
