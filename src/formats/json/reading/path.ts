import type { StringPassage } from "../../../chunks/passage.js";
import { standalone, TextBuilder } from "../../../chunks/text-builder.js";
import { Clues, duplicateField, fieldNotFound, LONGEST_KEY_NAMED } from "./causes.js";
import { OPEN_BRACE, OPEN_BRACKET } from "./characters.js";
import type { Fields } from "./fields.js";
import type { KeptDocument } from "./kept-document.js";
import { ANY, type Key, type Pattern, type Place, pointerOf, Route } from "./pointer.js";
import type { StringSink } from "./strings.js";

/** An open container that some pattern leads into. */
interface Frame {
  readonly parent: Frame | undefined;
  readonly route: Route;
  readonly place: Place;
  readonly isArray: boolean;
  /** How many values have begun in it. */
  count: number;
  /** The keys whose values held a field, which `JSON.parse` would let a repeat replace. */
  lastUsedKey: Key | undefined;
  earlierUsedKeys: Set<Key> | undefined;
}

/** Follows the scanner along the patterns. It hears nothing of the containers that they miss. */
export class Path {
  /** The levels that it follows. */
  depth = 0;
  #frame: Frame | undefined;
  readonly #root: Route;
  readonly #kept: KeptDocument;
  readonly #fields: Fields;
  /** Without a wildcard, a key longer than the pointers is no use and need not be kept. */
  readonly #longestKey: number;
  /** Until something matches. */
  #clues: Clues | undefined;
  #key = "";
  /** For a key that comes in pieces, all but the first. */
  #restOfKey: TextBuilder | undefined;

  /** Where several patterns match one field, the first wins. */
  constructor(patterns: readonly Pattern[], kept: KeptDocument, fields: Fields) {
    this.#root = new Route(patterns);
    this.#kept = kept;
    this.#fields = fields;
    this.#clues = new Clues(patterns);
    this.#longestKey = patterns
      .map(({ pointer, segments }) => (segments.includes(ANY) ? Infinity : pointer.length))
      .reduce((first, second) => Math.max(first, second), LONGEST_KEY_NAMED);
  }

  beginKey(): void {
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

  /** `index` is that of the value's first character. Returns the sink for a matched string. */
  beginValue(passage: StringPassage, index: number): StringSink | undefined {
    const frame = this.#frame;
    if (!frame) return this.#enter(this.#root, undefined, passage, index);
    const key = frame.isArray ? String(frame.count) : this.#endKey(index);
    const route = frame.route.through(key);
    const position = frame.count++;
    if (!route) return undefined;

    const place = { parent: frame.place, key: frame.isArray ? position : standalone(key) };
    if (frame.lastUsedKey === key || frame.earlierUsedKeys?.has(key)) {
      throw duplicateField(pointerOf(place), passage.offsetOf(index));
    }
    return this.#enter(route, place, passage, index);
  }

  endContainer(): void {
    this.#frame = this.#frame?.parent;
    this.depth--;
  }

  /** If nothing has matched by `offset`, and any pattern is `required`, that is an error. */
  finish(required: readonly Pattern[], offset: number): void {
    if (this.#clues && required.length > 0) throw fieldNotFound(required, offset, this.#clues);
  }

  #endKey(valueIndex: number): string {
    const key = this.#restOfKey ? this.#key + this.#restOfKey.toString() : this.#key;
    this.#clues?.noteKey(key, this.depth);
    if (this.depth === 1) this.#kept.noteMember(key, valueIndex);
    return key;
  }

  #enter(
    route: Route,
    place: Place,
    passage: StringPassage,
    index: number,
  ): StringSink | undefined {
    const code = passage.text.charCodeAt(index);
    const isArray = code === OPEN_BRACKET;
    if (route.pattern) this.#clues = undefined;
    // A notebook holds an image as a string, or as an array of its lines.
    if (route.pattern && !(isArray && route.leadsIntoArray)) {
      markUsed(this.#frame, place);
      return this.#fields.open(route.pattern, place, passage, index);
    }
    if (isArray || code === OPEN_BRACE) {
      this.#frame = {
        parent: this.#frame,
        route,
        place,
        isArray,
        count: 0,
        lastUsedKey: undefined,
        earlierUsedKeys: undefined,
      };
      this.depth++;
    }
    return undefined;
  }
}

/** Most objects have one such key, and are spared a set. */
function markUsed(frame: Frame | undefined, place: Place): void {
  for (; frame && place; frame = frame.parent, place = place.parent) {
    if (frame.isArray || frame.lastUsedKey === place.key) continue;
    if (frame.lastUsedKey !== undefined) {
      frame.earlierUsedKeys = (frame.earlierUsedKeys ?? new Set<Key>()).add(frame.lastUsedKey);
    }
    frame.lastUsedKey = place.key;
  }
}
