import { BomReader } from "../../chunks/bom-reader.js";
import type { Chunk } from "../../chunks/chunk.js";
import type { Output } from "../../chunks/output.js";
import type { DecodeOptions } from "../options.js";
import { DecoderCore } from "./decoder-core.js";
import type { FormatReader } from "./format-reader.js";
import { halfUnit } from "./messages.js";

/** Decodes one input that is base64 from start to end. */
export class PlainReader implements FormatReader {
  readonly #core: DecoderCore;
  readonly #reader: BomReader;

  constructor(output: Output, options: DecodeOptions = {}) {
    this.#core = new DecoderCore(output, options);
    this.#reader = new BomReader(this.#core.skipsWhitespace, halfUnit);
  }

  push(block: Chunk): void {
    if (!this.#core.isFinished) this.#core.push(this.#reader.push(block));
  }

  finish(): void {
    if (!this.#core.isFinished) this.#core.push(this.#reader.finish());
    this.#core.finish(this.#reader.length);
  }
}
