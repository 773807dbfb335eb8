import type { Output } from "../../chunks/output.js";
import { afterHeld, excerpt, holdBack, type StringPassage } from "../../chunks/passage.js";
import { DecoderCore } from "../../codec/decoding/decoder-core.js";
import { DECODE_OPTIONS } from "../../codec/options.js";
import { HeaderReader } from "../../data-url/header-reader.js";
import { matchScheme } from "../../data-url/scheme.js";
import { pickOptions } from "../../utils/arguments.js";
import {
  endsInsideGroup,
  FIELD_ADVICE,
  fieldTextTooLong,
  fieldTooLarge,
  inField,
} from "../messages.js";
import { type FieldOptions, fieldLimit, textLimitFor } from "../options.js";
import { type Place, pointerOf } from "../pointer.js";
import type { Destination } from "./field-matcher.js";

/**
 * "separate" if each field is complete base64, or "joined" if all are pieces of one text. If unset,
 * we accept only input for which both give the same bytes.
 */
export type Joining = "separate" | "joined" | undefined;

/** A decoder holds a few characters back. They add fewer bytes than this to its next output. */
const MARGIN = 16;

/** Decodes the contents of the fields, after any `data:…;base64,` in front of a text. */
export class FieldDecoder implements Destination {
  readonly needsField = false;
  readonly refusesControls: boolean;
  readonly #output: Output;
  readonly #core: DecoderCore;
  readonly #joining: Joining;
  readonly #readsUrls: boolean;
  readonly #limit: number;

  #place: Place;
  /** How many more bytes the field may give. */
  #room = 0;
  /** How many more characters its text may have, including those that give no bytes. */
  #textRoom = 0;
  /** Whether the text so far may be the start of `data:`, which then waits in `#held`. */
  #mayBeUrl: boolean;
  #held: StringPassage | undefined;
  #header: HeaderReader | undefined;
  /** The offset of the last field's closing quote, if its base64 may continue in the next field. */
  #openEnd: number | undefined;

  constructor(output: Output, options: FieldOptions, joining: Joining) {
    const decoding = pickOptions(options, DECODE_OPTIONS);
    const { alphabet = "any", invalidCharacters = "error", afterPadding } = decoding;
    this.#output = output;
    this.#core = new DecoderCore(
      output,
      { ...decoding, alphabet },
      { refusesPem: true, hints: FIELD_ADVICE },
    );
    this.#joining = joining;
    this.#limit = fieldLimit(options);
    this.refusesControls = invalidCharacters === "error" && afterPadding !== "stop";
    this.#readsUrls = typeof alphabet === "string" || !alphabet.symbols.includes(":");
    this.#mayBeUrl = this.#readsUrls;
  }

  open(place: Place): void {
    this.#place = place;
    this.#room = this.#limit;
    this.#textRoom = textLimitFor(this.#limit);
  }

  /**
   * Near a limit, this decodes one character at a time. So the error has the same offset
   * however the input is chunked.
   */
  push(content: StringPassage): void {
    const { length } = content.text;
    for (let index = 0; index < length; ) {
      const end = Math.min(
        length,
        index + Math.max(1, Math.min(this.#room - MARGIN, this.#textRoom)),
      );
      const before = this.#output.length;
      try {
        this.#decode(end - index === length ? content : excerpt(content, index, end));
      } catch (error) {
        throw inField(error, pointerOf(this.#place));
      }
      if (this.#isOverLimit(before)) throw this.#tooLarge(content.offsetOf(index));
      this.#textRoom -= end - index;
      if (this.#textRoom < 0) {
        throw fieldTextTooLong(pointerOf(this.#place), content.offsetOf(index), this.#limit);
      }
      index = end;
    }
  }

  close(offset: number): void {
    // A field such as `QQ` ends inside a group. If another field follows, "separate" and "joined"
    // give different bytes. If none follows, they agree. So with neither option, wait and see.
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

  #decode(content: StringPassage): void {
    if (this.#openEnd !== undefined && !this.#joining) throw endsInsideGroup(this.#openEnd);
    this.#openEnd = undefined;
    const passage = afterHeld(this.#held, content);
    if (this.#mayBeUrl) this.#readScheme(passage);
    if (this.#held) return;
    this.#core.push(this.#header ? excerpt(passage, this.#header.push(passage)) : passage);
  }

  #readScheme(passage: StringPassage): void {
    const match = matchScheme(passage.text);
    this.#mayBeUrl = match === "partial";
    this.#held = this.#mayBeUrl ? holdBack(passage, 0) : undefined;
    if (match === "whole") this.#header = new HeaderReader();
  }

  #endText(offset: number): void {
    const before = this.#output.length;
    try {
      // Joined fields are pieces of a text, whose rest may be missing.
      if (this.#joining !== "joined") this.#header?.noteWholeValue();
      this.#header?.finish(offset);
      if (this.#held) this.#core.push(this.#held);
      this.#core.finish(offset);
    } catch (error) {
      throw inField(error, pointerOf(this.#place));
    }
    if (this.#isOverLimit(before)) throw this.#tooLarge(offset);
    this.#core.restart();
    this.#header = this.#held = undefined;
    this.#mayBeUrl = this.#readsUrls;
  }

  /** Counts what has been written since the output had the length `before`. */
  #isOverLimit(before: number): boolean {
    this.#room -= this.#output.length - before;
    return this.#room < 0;
  }

  #tooLarge(offset: number): Error {
    return fieldTooLarge(pointerOf(this.#place), offset, this.#limit);
  }
}
