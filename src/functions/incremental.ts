import { blocksOf } from "../chunks/blocks.js";
import { type Bytes, type Chunk, concatenate, type Input, toChunk } from "../chunks/chunk.js";
import { Output } from "../chunks/output.js";
import { PlainReader } from "../codec/decoding/plain-reader.js";
import { EncoderCore } from "../codec/encoding/encoder-core.js";
import {
  DECODE_OPTIONS,
  type DecodeOptions,
  ENCODE_OPTIONS,
  type EncodedChunk,
  type EncodeOptions,
  type OutputKind,
  type OutputOption,
} from "../codec/options.js";
import { blameCallerOf } from "../platform/error-stack.js";
import { pickOptions } from "../utils/arguments.js";
import { FirstFailure } from "../utils/first-failure.js";

/**
 * Encodes a message in pieces, synchronously. After an error, every call throws that error again.
 *
 * @example
 * ```ts
 * import { Base64Encoder } from "base64-web-streams";
 *
 * const encoder = new Base64Encoder({ output: "string" });
 * encoder.push("ki") + encoder.push("wi") + encoder.finish(); // => "a2l3aQ=="
 * ```
 */
export class Base64Encoder<Kind extends OutputKind = "bytes"> {
  readonly #options: EncodeOptions & OutputOption<Kind>;
  #core: EncoderCore<Kind>;
  /** Once a step has failed, part of the message is missing, so every later step fails too. */
  readonly #failure = new FirstFailure();

  constructor(options: EncodeOptions & OutputOption<Kind> = {}) {
    this.#options = pickOptions(options, [...ENCODE_OPTIONS, "output"]);
    this.#core = new EncoderCore(this.#options, this.#options.output);
  }

  /** Returns the base64 that is ready. Up to 2 bytes wait for the next call. Strings are UTF-8. */
  push(chunk: Input): EncodedChunk<Kind> {
    try {
      return this.#failure.guard(() => this.#core.push(toChunk(chunk)));
    } catch (error) {
      throw blameCallerOf(Base64Encoder.prototype.push, error);
    }
  }

  /** Returns the rest of the base64, and resets the encoder for the next message. */
  finish(): EncodedChunk<Kind> {
    return this.#failure.guard(() => {
      const output = this.#core.finish();
      this.#core = new EncoderCore(this.#options, this.#options.output);
      return output;
    });
  }
}

/**
 * Decodes a message in pieces, synchronously. After an error, every call throws that error again.
 *
 * @example
 * ```ts
 * import { Base64Decoder } from "base64-web-streams";
 *
 * const decoder = new Base64Decoder();
 * decoder.push("AQIDB"); // => Uint8Array.of(1, 2, 3)
 * decoder.push("A"); // => Uint8Array.of()
 * decoder.finish(); // => Uint8Array.of(4)
 * ```
 */
export class Base64Decoder {
  readonly #options: DecodeOptions;
  readonly #output = new Output();
  #decoder: PlainReader;
  readonly #failure = new FirstFailure();

  constructor(options: DecodeOptions = {}) {
    this.#options = pickOptions(options, DECODE_OPTIONS);
    this.#decoder = new PlainReader(this.#output, this.#options);
  }

  /** Returns the bytes that are ready. Up to 3 characters wait for the next call. */
  push(chunk: Input): Bytes {
    try {
      return this.#failure.guard(() => this.#decode(toChunk(chunk)));
    } catch (error) {
      throw blameCallerOf(Base64Decoder.prototype.push, error);
    }
  }

  /** Checks the end of the message, returns its last bytes, and resets the decoder. */
  finish(): Bytes {
    try {
      const bytes = this.#failure.guard(() => this.#output.collect(() => this.#decoder.finish()));
      this.#decoder = new PlainReader(this.#output, this.#options);
      return bytes;
    } catch (error) {
      throw blameCallerOf(Base64Decoder.prototype.finish, error);
    }
  }

  #decode(chunk: Chunk): Bytes {
    const parts = blocksOf(chunk).map((block: Chunk) =>
      this.#output.collect(() => this.#decoder.push(block)),
    );
    return parts.length === 1 ? parts[0] : concatenate(parts);
  }
}
