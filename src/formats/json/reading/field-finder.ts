import type { StringPassage } from "../../../chunks/passage.js";
import { type Clues, duplicateField, fieldNotFound, notAString } from "./causes.js";
import {
  ANY,
  extendPointer,
  type Pattern,
  type Pointer,
  patternsThrough,
  type Segment,
} from "./pointer.js";
import type { Listener } from "./scanner.js";
import { type StringSink, standalone } from "./strings.js";

/** For the message that says what a document held instead of the field. */
const MOST_KEYS_NAMED = 5;
const LONGEST_KEY_NAMED = 40;

export interface Match {
  readonly pattern: Pattern;
  readonly pointer: Pointer;
}

export interface Search {
  /** Where several match one field, the first wins. */
  readonly patterns: readonly Pattern[];
  readonly allowsNull: boolean;
  /** If nothing matches and there are any of these, that is an error. */
  readonly required: readonly Pattern[];
  /** `index` is that of the opening quote. */
  openField(match: Match, passage: StringPassage, index: number): StringSink;
}

/** An open container that some pattern leads into. */
interface Frame {
  readonly patterns: readonly Pattern[];
  readonly pointer: Pointer;
  /** The keys whose values held a field. `JSON.parse` would let a repeat replace it. */
  readonly usedKeys: Set<string>;
  /** `undefined` in an object. */
  nextIndex: number | undefined;
  key: string;
}

/** Follows the scanner along the patterns, and passes over everything else. */
export class FieldFinder implements Listener {
  readonly #search: Search;
  readonly #frames: Frame[] = [];
  /** Without a wildcard, a key longer than the pointers is no use and need not be kept. */
  readonly #longestKey: number;
  readonly #clues: Clues = { topKeys: new Set() };
  /** The open containers below the last frame. */
  #passedDepth = 0;
  #hasMatched = false;

  constructor(search: Search) {
    this.#search = search;
    const lengths = search.patterns.map(({ pointer, segments }) =>
      segments.includes(ANY) ? Infinity : pointer.length,
    );
    this.#longestKey = lengths.reduce(
      (first, second) => Math.max(first, second),
      LONGEST_KEY_NAMED,
    );
  }

  beginKey(): StringSink | undefined {
    if (this.#passedDepth > 0) return undefined;
    let key = "";
    return {
      push: ({ text }: StringPassage): void => {
        if (key.length <= this.#longestKey) key += text;
      },
      finish: (): void => this.#readKey(key),
    };
  }

  beginValue(passage: StringPassage, index: number): StringSink | undefined {
    const character = passage.text[index];
    const isContainer = character === "{" || character === "[";
    const patterns = this.#passedDepth > 0 ? [] : this.#patternsHere();
    if (patterns.length === 0) {
      if (isContainer) this.#passedDepth++;
      return undefined;
    }

    const parent = this.#frames.at(-1);
    if (parent) parent.key = standalone(parent.key);
    const pointer = parent ? extendPointer(parent.pointer, parent.key) : "";
    if (parent?.usedKeys.has(parent.key)) throw duplicateField(pointer, passage.offsetOf(index));

    const pattern = patterns.find(({ segments }) => segments.length === this.#frames.length);
    // A notebook holds an image as a string, or as an array of its lines.
    const isLeftToLonger = character === "[" && patterns.some(this.#leadsIntoArray, this);
    if (pattern && !isLeftToLonger) return this.#readField(pattern, pointer, passage, index);
    this.#hasMatched ||= pattern !== undefined;
    if (isContainer) {
      const nextIndex = character === "[" ? 0 : undefined;
      this.#frames.push({ patterns, pointer, usedKeys: new Set(), nextIndex, key: "" });
    }
    return undefined;
  }

  endContainer(): void {
    if (this.#passedDepth > 0) this.#passedDepth--;
    else this.#frames.pop();
  }

  /** Checks an input that ends at `offset`. */
  finish(offset: number): void {
    const { required } = this.#search;
    if (!this.#hasMatched && required.length > 0)
      throw fieldNotFound(required, offset, this.#clues);
  }

  #readKey(key: string): void {
    const frame = this.#frames[this.#frames.length - 1];
    frame.key = key;
    if (this.#hasMatched) return;
    const { topKeys } = this.#clues;
    if (this.#frames.length === 1 && topKeys.size < MOST_KEYS_NAMED) {
      topKeys.add(key.slice(0, LONGEST_KEY_NAMED));
    }
    const spellsOut = ({ pointer }: Pattern): boolean => `${pointer}/`.includes(`/${key}/`);
    if (key.includes("/") && frame.patterns.some(spellsOut)) this.#clues.unescapedKey = key;
  }

  #leadsIntoArray({ segments }: Pattern): boolean {
    const next: Segment | undefined = segments[this.#frames.length];
    return next === ANY || /^\d+$/.test(next ?? "");
  }

  /** Steps to the last frame's next value, and returns the patterns that lead to or into it. */
  #patternsHere(): readonly Pattern[] {
    const parent = this.#frames.at(-1);
    if (!parent) return this.#search.patterns;
    if (parent.nextIndex !== undefined) parent.key = String(parent.nextIndex++);
    return patternsThrough(parent.patterns, this.#frames.length - 1, parent.key);
  }

  #readField(
    pattern: Pattern,
    pointer: Pointer,
    passage: StringPassage,
    index: number,
  ): StringSink | undefined {
    const character = passage.text[index];
    this.#hasMatched = true;
    for (const frame of this.#frames) {
      if (frame.nextIndex === undefined) frame.usedKeys.add(frame.key);
    }
    if (character === "n" && this.#search.allowsNull) return undefined;
    if (character !== '"') throw notAString(pointer, character, passage.offsetOf(index));
    return this.#search.openField({ pattern, pointer }, passage, index);
  }
}
