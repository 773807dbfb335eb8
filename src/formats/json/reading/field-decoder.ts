import type { Output } from "../../../chunks/output.js";
import { afterHeld, excerpt, holdBack, type StringPassage } from "../../../chunks/passage.js";
import { DecoderCore } from "../../../codec/decoding/decoder-core.js";
import { checkOptions, type DecodeOptions } from "../../../codec/options.js";
import { HeaderReader, SCHEME } from "../../data-url/header-reader.js";
import type { StringSink } from "./strings.js";

/** Decodes the content of one field, after any `data:…;base64,` in front. */
export class FieldDecoder implements StringSink {
  readonly refusesControls: boolean;
  readonly #core: DecoderCore;
  /** Whether the content so far may be the start of `data:`, which then waits in `#held`. */
  #mayBeUrl: boolean;
  #held: StringPassage | undefined;
  #header: HeaderReader | undefined;

  constructor(output: Output, options: DecodeOptions) {
    checkOptions(options);
    const { alphabet = "any", invalidCharacters = "error", afterPadding } = options;
    this.#core = new DecoderCore(output, { ...options, alphabet });
    this.refusesControls = invalidCharacters === "error" && afterPadding !== "stop";
    this.#mayBeUrl = typeof alphabet === "string" || !alphabet.symbols.includes(":");
  }

  push(content: StringPassage): void {
    let passage = afterHeld(this.#held, content);
    if (this.#mayBeUrl) {
      const start = passage.text.slice(0, SCHEME.length).toLowerCase();
      this.#mayBeUrl = start.length < SCHEME.length && SCHEME.startsWith(start);
      this.#held = this.#mayBeUrl ? holdBack(passage, 0) : undefined;
      if (this.#mayBeUrl) return;
      if (start === SCHEME) this.#header = new HeaderReader();
    }
    if (this.#header) passage = excerpt(passage, this.#header.push(passage));
    this.#core.push(passage);
  }

  finish(passage: StringPassage, index: number): void {
    const offset = passage.offsetOf(index);
    this.#header?.finish(offset);
    if (this.#held) this.#core.push(this.#held);
    this.#core.finish(offset);
  }
}
