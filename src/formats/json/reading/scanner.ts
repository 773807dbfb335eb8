import type { Chunk } from "../../../chunks/chunk.js";
import { afterHeld, excerpt, holdBack, type StringPassage } from "../../../chunks/passage.js";
import type { Decoder } from "../../../codec/decoding/plain-decoder.js";
import { type UnicodePassage, UnicodeReader } from "../../unicode-reader.js";
import { cutOff, notUtf8, tooDeep, unexpectedCharacter } from "./causes.js";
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
  finish(offset: number): void;
}

/** The scanner is done with this passage up to `index`. The rest will start the next one. */
type PassageListener = (passage: StringPassage, index: number) => void;

/** What must come next, in the words of the error that says it did not. */
type Expectation = "a value" | "a key in double quotes" | '":"' | "a comma or the end";

/** Checks JSON as it arrives. It keeps only the open brackets, and at most one cut escape. */
export class Scanner implements Decoder {
  readonly #reader = new UnicodeReader();
  readonly #listener: Listener;
  readonly #onScanned: PassageListener | undefined;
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

  constructor(listener: Listener, onScanned?: PassageListener) {
    this.#listener = listener;
    this.#onScanned = onScanned;
  }

  push(block: Chunk): void {
    this.#read(this.#reader.push(block));
  }

  finish(): void {
    const isInToken =
      this.#isInString || this.#restOfLiteral || (this.#number && !isWholeNumber(this.#number));
    if (this.#isAtStart || isInToken || this.#closers.length > 0) {
      throw cutOff(this.#reader.length, this.#isAtStart);
    }
    this.#read(this.#reader.finish());
    this.#listener.finish(this.#reader.length);
  }

  #read(read: UnicodePassage): void {
    const { firstMalformed } = read;
    const wellFormed = firstMalformed === undefined ? read : excerpt(read, 0, firstMalformed);
    const passage = afterHeld(this.#held, wellFormed);
    const end = this.#scan(passage);
    this.#onScanned?.(passage, end);
    this.#held = holdBack(passage, end);
    if (firstMalformed !== undefined) throw notUtf8(read.offsetOf(firstMalformed));
  }

  get #isAtStart(): boolean {
    return this.#expected === "a value" && this.#closers.length === 0;
  }

  #scan(passage: StringPassage): number {
    const { text } = passage;
    for (let index = 0; index < text.length; index++) {
      if (this.#isInString) {
        index = readString(passage, index, this.#sink);
        if (text[index] !== '"') return index;
        this.#isInString = false;
        this.#sink?.finish(passage, index);
      } else if (!this.#continuesToken(passage, index) && !" \n\r\t".includes(text[index])) {
        this.#readSignificant(passage, index);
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
