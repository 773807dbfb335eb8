import { afterHeld, excerpt, holdBack, type StringPassage } from "../../../chunks/passage.js";
import { cutOff, notOneDocument, startsSequence, tooDeep, unexpectedCharacter } from "./causes.js";
import type { PassageReader } from "./json-decoder.js";
import { isWholeNumber, type NumberState, nextNumberState } from "./numbers.js";
import { readString, type StringSink } from "./strings.js";

const DEEPEST_NESTING = 1000;

const LITERALS: Readonly<Record<string, string>> = { t: "true", f: "false", n: "null" };

/** Hears the shape of a document. A string whose sink is `undefined` is only checked. */
export interface Listener {
  beginKey(): StringSink | undefined;
  /** `index` is that of the value's first character. */
  beginValue(passage: StringPassage, index: number): StringSink | undefined;
  endContainer(): void;
}

export interface ScannerOptions {
  /** Whether other documents may follow, so that `push` stops at the end of this one. */
  readonly isInSequence?: boolean;
  /** The scanner is done with this passage up to `index`. */
  onScanned?(passage: StringPassage, index: number): void;
}

/** What must come next, in the words of the error that says it did not. */
type Expectation = "a value" | "a key in double quotes" | '":"' | "a comma or the end";

/** Checks JSON as it arrives. It keeps only the open brackets, and at most one cut escape. */
export class Scanner implements PassageReader {
  readonly #listener: Listener;
  readonly #options: ScannerOptions;
  /** The bracket that closes each open container. */
  readonly #closers: string[] = [];
  #expected: Expectation = "a value";
  #followsOpener = false;
  #held: StringPassage | undefined;

  // The token that is under way, if any.
  #isInString = false;
  #sink: StringSink | undefined;
  #number: NumberState | undefined;
  #restOfLiteral = "";

  constructor(listener: Listener, options: ScannerOptions = {}) {
    this.#listener = listener;
    this.#options = options;
  }

  /** In a sequence, returns what follows the document once that is complete. */
  push(next: StringPassage): StringPassage | undefined {
    const passage = afterHeld(this.#held, next);
    const end = this.#scan(passage);
    this.#options.onScanned?.(passage, end);
    if (this.#mustStop) return excerpt(passage, end);
    this.#held = holdBack(passage, end);
    return undefined;
  }

  finish(offset: number): void {
    const isInNumber = this.#number && !isWholeNumber(this.#number);
    if (!this.#isAfterDocument || isInNumber) throw cutOff(offset, this.#isAtStart);
  }

  get #isAtStart(): boolean {
    return this.#expected === "a value" && this.#closers.length === 0;
  }

  /** A number may yet go on. */
  get #isAfterDocument(): boolean {
    if (this.#closers.length > 0 || this.#isInString || this.#restOfLiteral) return false;
    return this.#expected === "a comma or the end";
  }

  get #mustStop(): boolean {
    return this.#isAfterDocument && !this.#number && this.#options.isInSequence === true;
  }

  #scan(passage: StringPassage): number {
    const { text } = passage;
    for (let index = 0; index < text.length; index++) {
      if (this.#isInString) {
        index = readString(passage, index, this.#sink);
        if (text[index] !== '"') return index;
        this.#isInString = false;
        this.#sink?.finish(passage, index);
      } else if (!this.#continuesToken(passage, index)) {
        if (this.#mustStop) return index;
        if (!isWhitespace(text[index])) this.#readSignificant(passage, index);
      }
    }
    return text.length;
  }

  #continuesToken(passage: StringPassage, index: number): boolean {
    const character = passage.text[index];
    if (this.#restOfLiteral) {
      if (character !== this.#restOfLiteral[0]) {
        throw unexpectedCharacter(
          passage,
          index,
          "true, false or null",
          this.#closers.length === 0,
        );
      }
      this.#restOfLiteral = this.#restOfLiteral.slice(1);
      return true;
    }
    if (!this.#number) return false;
    const next = nextNumberState(this.#number, character);
    if (!next && !isWholeNumber(this.#number)) throw unexpectedCharacter(passage, index, "a digit");
    this.#number = next;
    return next !== undefined;
  }

  #readSignificant(passage: StringPassage, index: number): void {
    const character = passage.text[index];
    const expected = this.#expected;
    const closer = this.#closers.at(-1);
    const followsValue = expected === "a comma or the end";
    const mayClose = followsValue || this.#followsOpener;
    this.#followsOpener = false;

    if (character === closer && mayClose) {
      this.#closers.pop();
      this.#listener.endContainer();
      this.#expected = "a comma or the end";
    } else if (character === "," && followsValue && closer) {
      this.#expectMember();
    } else if (character === ":" && expected === '":"') {
      this.#expected = "a value";
    } else if (character === '"' && expected === "a key in double quotes") {
      this.#isInString = true;
      this.#sink = this.#listener.beginKey();
      this.#expected = '":"';
    } else if (expected === "a value" && '"{[tfn-0123456789'.includes(character)) {
      this.#beginValue(passage, index);
    } else if (
      !closer &&
      !this.#options.isInSequence &&
      startsSequence(passage, index, followsValue)
    ) {
      throw notOneDocument(passage, index, followsValue);
    } else {
      const ending = closer ? `"," or "${closer}"` : "the end of the document";
      throw unexpectedCharacter(passage, index, followsValue ? ending : expected, this.#isAtStart);
    }
  }

  #beginValue(passage: StringPassage, index: number): void {
    const character = passage.text[index];
    this.#sink = this.#listener.beginValue(passage, index);
    if (character === "{" || character === "[") {
      if (this.#closers.push(character === "{" ? "}" : "]") > DEEPEST_NESTING) {
        throw tooDeep(passage.offsetOf(index), DEEPEST_NESTING);
      }
      this.#followsOpener = true;
      this.#expectMember();
    } else {
      this.#isInString = character === '"';
      this.#restOfLiteral = LITERALS[character]?.slice(1) ?? "";
      this.#number = nextNumberState("nothing", character);
      this.#expected = "a comma or the end";
    }
  }

  #expectMember(): void {
    this.#expected = this.#closers.at(-1) === "}" ? "a key in double quotes" : "a value";
  }
}

function isWhitespace(character: string): boolean {
  return character === " " || character === "\n" || character === "\r" || character === "\t";
}
