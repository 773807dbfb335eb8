import {
  afterHeld,
  excerpt,
  fromFirst,
  holdBack,
  type StringPassage,
} from "../../../../chunks/passage.js";
import { checkCallback } from "../../../../codec/options.js";
import { remoteError } from "../causes.js";
import { FieldFinder, type Match } from "../field-finder.js";
import { type DocumentOptions, documentLimit, KeptDocument } from "../kept-document.js";
import { type Pointer, wildcardPattern } from "../pointer.js";
import type { StringSink } from "../strings.js";
import type { Matches } from "./matches.js";

/** What several APIs send last, in the place of a document. */
const LAST_WORD = "[DONE]";

/** Whitespace and RFC 7464's record separator may stand between documents. */
// biome-ignore lint/suspicious/noControlCharactersInRegex: the separator is one.
const DOCUMENT_START = /[^ \t\r\n\x1e]/;

export interface JsonSequenceOptions extends DocumentOptions {
  /**
   * `"separate"` if each match is base64 of its own, `"joined"` if one text was cut anywhere.
   * Unset, both are read wherever they agree.
   */
  fields?: "separate" | "joined" | undefined;
  /** Gets each document with its matches emptied. With it, telling a sender's errors is your job. */
  onDocument?: ((document: unknown) => void) | undefined;
}

/** Reads one document after another. Each ends with a call of `finish`. */
export class Documents {
  readonly finder: FieldFinder;
  readonly limit: number;
  readonly #onDocument: JsonSequenceOptions["onDocument"];
  #current: KeptDocument | undefined;
  /** What may be the start of the last word. */
  #held: StringPassage | undefined;

  constructor(pointer: Pointer, options: JsonSequenceOptions, matches: Matches) {
    checkCallback("onDocument", options.onDocument);
    this.#onDocument = options.onDocument;
    this.limit = documentLimit(options);
    const patterns = [wildcardPattern(pointer)];
    const openField = (_: Match, passage: StringPassage, index: number): StringSink =>
      (this.#current as KeptDocument).divert(passage, index, "", matches.next());
    this.finder = new FieldFinder({ patterns, required: patterns, allowsNull: true, openField });
  }

  get raisesErrors(): boolean {
    return !this.#onDocument;
  }

  /** Returns what follows the document, once that is complete. */
  push(next: StringPassage): StringPassage | undefined {
    if (this.#current) return this.#current.push(next);
    const passage = fromFirst(DOCUMENT_START, afterHeld(this.#held, next));
    this.#held = undefined;
    if (passage.text.startsWith(LAST_WORD)) return excerpt(passage, LAST_WORD.length);
    if (!LAST_WORD.startsWith(passage.text)) return this.#begin(passage);
    this.#held = holdBack(passage, 0);
    return undefined;
  }

  /** Checks the document that ends at `offset`, if one has begun. */
  finish(offset: number, isErrorEvent = false): void {
    if (this.#held) this.#begin(this.#held);
    const current = this.#current;
    this.#current = undefined;
    current?.finish(offset);
    if (isErrorEvent) throw remoteError(offset, current?.parse());
    const onDocument = this.#onDocument;
    if (current && onDocument) {
      onDocument(current.parse());
    } else if (current?.mayHave("error") && reportsError(current.parse())) {
      throw remoteError(offset, current.parse());
    }
  }

  #begin(passage: StringPassage): StringPassage | undefined {
    this.#current = new KeptDocument(this.finder, this.limit, passage.offsetOf(0));
    return this.#current.push(passage);
  }
}

function reportsError(document: unknown): boolean {
  return ((document as { error?: unknown } | null)?.error ?? false) !== false;
}
