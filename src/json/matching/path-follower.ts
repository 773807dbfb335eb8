import type { StringPassage } from "../../chunks/passage.js";
import { standalone, TextBuilder } from "../../chunks/text-builder.js";
import { duplicateField } from "../messages.js";
import { ANY, type Pattern, type Place, pointerOf, Route } from "../pointer.js";
import { OPEN_BRACE, OPEN_BRACKET } from "../syntax/characters.js";
import type { StringSink } from "../syntax/strings.js";
import { Clues, LONGEST_KEY_NAMED } from "./clues.js";
import type { Fields } from "./field-matcher.js";
import { Frame } from "./open-container.js";
import type { KeptDocument } from "./retained-text.js";

/** Follows the scanner along the patterns. It hears nothing of the containers that they miss. */
export class Path {
  /** The levels that it follows. */
  depth = 0;
  readonly clues: Clues;
  #frame: Frame | undefined;
  readonly #root: Route;
  readonly #kept: KeptDocument;
  readonly #fields: Fields;
  /** Without a wildcard, a key longer than the pointers is no use and need not be kept. */
  readonly #longestKey: number;
  #key = "";
  /** For a key that comes in pieces, all but the first. */
  #restOfKey: TextBuilder | undefined;

  /** Where several patterns match one field, the first wins. */
  constructor(patterns: readonly Pattern[], kept: KeptDocument, fields: Fields) {
    this.#root = new Route(patterns);
    this.#kept = kept;
    this.#fields = fields;
    this.clues = new Clues(patterns);
    this.#longestKey = patterns
      .map(({ pointer, segments }) => (segments.includes(ANY) ? Infinity : pointer.length))
      .reduce((first, second) => Math.max(first, second), LONGEST_KEY_NAMED);
  }

  /** `index` is that of the opening quote. */
  beginKey(index: number): void {
    (this.#frame as Frame).memberStart = this.#kept.positionOf(index);
    this.#key = "";
    this.#restOfKey = undefined;
  }

  pushKey(piece: string): void {
    if (this.#key.length === 0) {
      this.#key = piece;
    } else {
      this.#restOfKey ??= new TextBuilder();
      if (this.#restOfKey.length <= this.#longestKey) this.#restOfKey.push(piece);
    }
  }

  /** `index` is that of the value's first character. Returns the sink for a string, if it needs one. */
  beginValue(passage: StringPassage, index: number): StringSink | undefined {
    const frame = this.#frame;
    if (!frame) {
      this.clues.isArray = passage.text.charCodeAt(index) === OPEN_BRACKET;
      return this.#enter(this.#root, undefined, passage, index);
    }
    const key = frame.isArray ? String(frame.count) : this.#endKey(index);
    const position = frame.count++;
    const route = frame.route.through(key);
    if (!route) return undefined;

    const ownKey = frame.isArray ? position : standalone(key);
    const place = { parent: frame.place, key: ownKey, pointer: undefined };
    if (frame.isUsed(ownKey)) throw duplicateField(pointerOf(place), passage.offsetOf(index));
    return this.#enter(route, place, passage, index);
  }

  endContainer(): void {
    this.#frame = this.#frame?.parent;
    this.depth--;
  }

  #endKey(valueIndex: number): string {
    const key = this.#restOfKey ? this.#key + this.#restOfKey.slice() : this.#key;
    if (!this.#fields.hasMatched) this.clues.noteKey(key, this.depth);
    if (this.depth === 1) this.#kept.reports.noteMember(key, this.#kept.positionOf(valueIndex));
    return key;
  }

  #enter(
    route: Route,
    place: Place,
    passage: StringPassage,
    index: number,
  ): StringSink | undefined {
    const frame = this.#frame;
    const sink = route.pattern && this.#fields.open({ route, frame, place }, passage, index);
    const code = passage.text.charCodeAt(index);
    if (code === OPEN_BRACKET || code === OPEN_BRACE) {
      const start = this.#kept.positionOf(index + 1);
      this.#frame = new Frame(frame, route, place, code === OPEN_BRACKET, start);
      this.depth++;
    }
    return sink;
  }
}
