import { DecoderCore } from "../../codec/decoder-core.js";
import type { Bytes } from "../../codec/input.js";
import { checkOptions, type DecodeOptions } from "../../codec/options.js";
import { HeaderReader, SCHEME } from "../data-url/header-reader.js";
import { afterHeld, excerpt, holdBack, type Text } from "../text/passage.js";
import type { StringSink } from "./strings.js";

/** Decodes the content of one field, after any `data:…;base64,` in front. */
export class FieldDecoder implements StringSink {
  readonly refusesControls: boolean;
  readonly #decoder: DecoderCore;
  /** Whether the content so far may be the start of `data:`, which then waits in `#held`. */
  #mayBeUrl: boolean;
  #held: Text | undefined;
  #header: HeaderReader | undefined;

  constructor(options: DecodeOptions) {
    checkOptions(options);
    const { alphabet = "any", invalidCharacters = "error", afterPadding } = options;
    this.#decoder = new DecoderCore({ ...options, alphabet });
    this.refusesControls = invalidCharacters === "error" && afterPadding !== "stop";
    this.#mayBeUrl = typeof alphabet === "string" || !alphabet.symbols.includes(":");
  }

  write(content: Text): void {
    let passage = afterHeld(this.#held, content);
    if (this.#mayBeUrl) {
      const start = passage.text.slice(0, SCHEME.length).toLowerCase();
      this.#mayBeUrl = start.length < SCHEME.length && SCHEME.startsWith(start);
      this.#held = this.#mayBeUrl ? holdBack(passage, 0) : undefined;
      if (this.#mayBeUrl) return;
      if (start === SCHEME) this.#header = new HeaderReader();
    }
    if (this.#header) passage = excerpt(passage, this.#header.read(passage));
    this.#decoder.write(passage);
  }

  end(passage: Text, index: number): void {
    const offset = passage.offsetOf(index);
    this.#header?.end(offset);
    if (this.#held) this.#decoder.write(this.#held);
    this.#decoder.end(offset);
  }

  /** The bytes decoded since the last call. */
  take(): Bytes {
    return this.#decoder.take();
  }
}
