import type { Output } from "../../../chunks/output.js";
import { afterHeld, excerpt, holdBack, type StringPassage } from "../../../chunks/passage.js";
import { DecoderCore } from "../../../codec/decoding/decoder-core.js";
import { checkOptions, type DecodeOptions } from "../../../codec/options.js";
import { HeaderReader, SCHEME } from "../../data-url/header-reader.js";
import { endsInsideGroup } from "./causes.js";
import { LETTER_D, LOWER_CASE } from "./characters.js";
import type { Destination } from "./fields.js";

/** Whether each field is a text of its own, or all are one. Unset, the two must agree. */
export type Joining = "separate" | "joined" | undefined;

/** Decodes the contents of the fields, after any `data:…;base64,` in front of a text. */
export class FieldDecoder implements Destination {
  readonly refusesControls: boolean;
  readonly #core: DecoderCore;
  readonly #joining: Joining;
  readonly #readsUrls: boolean;
  /** Whether the text so far may be the start of `data:`, which then waits in `#held`. */
  #mayBeUrl: boolean;
  #held: StringPassage | undefined;
  #header: HeaderReader | undefined;
  /** The closing quote of the last field, if the text has not been finished there. */
  #openEnd: number | undefined;

  constructor(output: Output, options: DecodeOptions, joining: Joining) {
    checkOptions(options);
    const { alphabet = "any", invalidCharacters = "error", afterPadding } = options;
    const { omitPadding, engine, lastChunkHandling, whitespace } = options;
    this.#core = new DecoderCore(
      output,
      {
        alphabet,
        invalidCharacters,
        afterPadding,
        omitPadding,
        engine,
        lastChunkHandling,
        whitespace,
      },
      { refusesPem: true },
    );
    this.#joining = joining;
    this.refusesControls = invalidCharacters === "error" && afterPadding !== "stop";
    this.#readsUrls = typeof alphabet === "string" || !alphabet.symbols.includes(":");
    this.#mayBeUrl = this.#readsUrls;
  }

  push(content: StringPassage): void {
    if (!content.text) return;
    if (this.#openEnd !== undefined && !this.#joining) throw endsInsideGroup(this.#openEnd);
    this.#openEnd = undefined;
    const passage = afterHeld(this.#held, content);
    if (this.#mayBeUrl) this.#readScheme(passage);
    if (this.#held) return;
    this.#core.push(this.#header ? excerpt(passage, this.#header.push(passage)) : passage);
  }

  close(offset: number): void {
    // Inside a group the two readings differ, unless nothing follows.
    if (this.#joining === "joined" || (!this.#joining && this.#isInsideGroup)) {
      this.#openEnd ??= offset;
    } else {
      this.#endText(offset);
    }
  }

  finish(): void {
    if (this.#openEnd !== undefined) this.#endText(this.#openEnd);
  }

  get #isInsideGroup(): boolean {
    return this.#held ? this.#held.text.length % 4 !== 0 : this.#core.isInsideGroup;
  }

  #readScheme(passage: StringPassage): void {
    const { text } = passage;
    this.#mayBeUrl = (text.charCodeAt(0) | LOWER_CASE) === LETTER_D;
    if (!this.#mayBeUrl) return;
    const start = text.slice(0, SCHEME.length).toLowerCase();
    this.#mayBeUrl = start.length < SCHEME.length && SCHEME.startsWith(start);
    this.#held = this.#mayBeUrl ? holdBack(passage, 0) : undefined;
    if (start === SCHEME) this.#header = new HeaderReader();
  }

  #endText(offset: number): void {
    this.#header?.finish(offset);
    if (this.#held) this.#core.push(this.#held);
    this.#core.finish(offset);
    this.#core.restart();
    this.#header = this.#held = undefined;
    this.#mayBeUrl = this.#readsUrls;
  }
}
