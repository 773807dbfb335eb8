import type { StringPassage } from "../../../chunks/passage.js";
import { TextBuilder } from "../../../chunks/text-builder.js";
import { tooLarge } from "./causes.js";

/** The values of `error` that report nothing. */
const NO_ERROR = /null|false/y;

/** The text of the current document without its fields' contents, up to a limit. */
export class KeptDocument {
  readonly limit: number;
  #text = new TextBuilder();
  /** Where keeping starts in the current passage. */
  #start = 0;
  /** The offset of the content of the field that is being left out. */
  #fieldOffset: number | undefined;
  /** The offset of the first character over the limit. Each field moves it on. */
  #firstOver = 0;
  /** Where the value of the top-level `error` starts in the text. */
  #errorPosition: number | undefined;

  /** With no limit, nothing is kept. */
  constructor(limit = Infinity) {
    this.limit = limit;
  }

  begin(offset: number): void {
    this.#text = new TextBuilder();
    this.#firstOver = offset + this.limit;
    this.#errorPosition = undefined;
  }

  keepFrom(index: number): void {
    this.#start = index;
  }

  keepTo(passage: StringPassage, index: number): void {
    if (this.#fieldOffset !== undefined || this.limit === Infinity) return;
    this.checkLimit(passage.offsetOf(index));
    this.#text.push(passage.text.slice(this.#start, index));
  }

  /** Leaves out the content of the string whose opening quote is at `index`. */
  beginField(passage: StringPassage, index: number): void {
    this.keepTo(passage, index + 1);
    this.#fieldOffset = passage.offsetOf(index + 1);
  }

  /** The closing quote is at `index`, and at `offset` in the input. */
  endField(index: number, offset: number): void {
    this.#firstOver += offset - (this.#fieldOffset as number);
    this.#fieldOffset = undefined;
    this.#start = index;
  }

  checkLimit(offset: number): void {
    const isOver = offset > this.#firstOver && this.#fieldOffset === undefined;
    if (isOver) throw tooLarge(this.#firstOver, this.limit);
  }

  /** A top-level member's value starts at `index` of the current passage. */
  noteMember(key: string, index: number): void {
    if (key === "error") this.#errorPosition = this.#text.length + index - this.#start;
  }

  /** This looks at one value, because a parsed document can take many times its size. */
  get reportsError(): boolean {
    if (this.#errorPosition === undefined) return false;
    NO_ERROR.lastIndex = this.#errorPosition;
    return !NO_ERROR.test(this.#text.toString());
  }

  parse(): unknown {
    return JSON.parse(this.#text.toString());
  }
}
