import type { Output } from "../../../chunks/output.js";
import { afterHeld, excerpt, holdBack, type StringPassage } from "../../../chunks/passage.js";
import { DecoderCore } from "../../../codec/decoding/decoder-core.js";
import { checkOptions, type DecodeOptions } from "../../../codec/options.js";
import { HeaderReader, SCHEME } from "../../data-url/header-reader.js";

/** Decodes the content of one field, after any `data:…;base64,` in front. */
export class FieldDecoder {
  readonly refusesControls: boolean;
  readonly #core: DecoderCore;
  /** Whether the content so far may be the start of `data:`, which then waits in `#held`. */
  #mayBeUrl: boolean;
  #held: StringPassage | undefined;
  #header: HeaderReader | undefined;

  constructor(output: Output, options: DecodeOptions) {
    checkOptions(options);
    const { alphabet = "any", invalidCharacters = "error", afterPadding } = options;
    this.#core = new DecoderCore(
      output,
      options.alphabet === undefined ? { ...options, alphabet } : options,
      { refusesPem: true },
    );
    this.refusesControls = invalidCharacters === "error" && afterPadding !== "stop";
    this.#mayBeUrl = typeof alphabet === "string" || !alphabet.symbols.includes(":");
  }

  get isInsideGroup(): boolean {
    return this.#held ? this.#held.text.length % 4 !== 0 : this.#core.isInsideGroup;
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

  /** Checks a content that ends at `offset`. */
  finish(offset: number): void {
    this.#header?.finish(offset);
    if (this.#held) this.#core.push(this.#held);
    this.#core.finish(offset);
  }
}
