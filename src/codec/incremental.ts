import { decodeChunk } from "./decode-chunk.js";
import { EncoderCore } from "./encoder-core.js";
import { type Bytes, type Input, toChunk } from "./input.js";
import type { DecodeOptions, Encoded, EncodeOptions, Output, OutputOption } from "./options.js";
import { PlainDecoder } from "./plain-decoder.js";

/** Once a step has failed, part of the message is missing, so every later step fails alike. */
class FailureLatch {
  #failure: { error: unknown } | undefined;

  run<Result>(step: () => Result): Result {
    if (this.#failure) throw this.#failure.error;
    try {
      return step();
    } catch (error) {
      this.#failure = { error };
      throw error;
    }
  }
}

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
export class Base64Encoder<Kind extends Output = "bytes"> {
  readonly #options: EncodeOptions & OutputOption<Kind>;
  #core: EncoderCore<Kind>;
  readonly #latch = new FailureLatch();

  constructor(options?: EncodeOptions & OutputOption<Kind>) {
    this.#core = new EncoderCore(options, options?.output);
    this.#options = { ...options };
  }

  /** Returns every whole group so far. A string is read as UTF-8 text. */
  push(chunk: Input): Encoded<Kind> {
    return this.#latch.run(() => {
      const checked = toChunk(chunk);
      // Empty bytes must not come between the halves of a surrogate pair.
      return this.#core.push(checked.length > 0 ? checked : "");
    });
  }

  /** Returns the last group, and readies the encoder for the next message. */
  finish(): Encoded<Kind> {
    return this.#latch.run(() => {
      const output = this.#core.push("", true);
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
  #decoder: PlainDecoder;
  readonly #latch = new FailureLatch();

  constructor(options?: DecodeOptions) {
    this.#decoder = new PlainDecoder(options);
    this.#options = { ...options };
  }

  /** Returns the bytes of every whole group so far. */
  push(chunk: Input): Bytes {
    return this.#latch.run(() => decodeChunk(this.#decoder, toChunk(chunk), false));
  }

  /** Checks the message's end, returns its last bytes, and readies the decoder for the next. */
  finish(): Bytes {
    return this.#latch.run(() => {
      const bytes = this.#decoder.push("");
      this.#decoder = new PlainDecoder(this.#options);
      return bytes;
    });
  }
}
