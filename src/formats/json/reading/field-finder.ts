import type { StringPassage } from "../../../chunks/passage.js";
import { duplicateField, fieldNotFound, notAString } from "./causes.js";
import { ANY, extendPointer, type Pointer, type Segment } from "./pointer.js";
import type { Listener } from "./scanner.js";
import { type StringSink, standalone } from "./strings.js";

/** For the message that says what a document held instead of the field. */
const MOST_KEYS_NAMED = 5;
const LONGEST_KEY_NAMED = 40;

export interface Pattern {
  readonly pointer: Pointer;
  readonly segments: readonly Segment[];
}

export interface Match {
  readonly pattern: Pattern;
  readonly pointer: Pointer;
  readonly path: readonly string[];
}

export interface Search {
  /** Where several match one field, the first wins. */
  readonly patterns: readonly Pattern[];
  readonly allowsNull: boolean;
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
  /** Without a wildcard, a longer key matches nothing and need not be kept. */
  readonly #longestKey: number;
  readonly #topKeys: string[] = [];
  /** The open containers below the last frame. */
  #passedDepth = 0;
  #hasMatched = false;

  constructor(search: Search) {
    this.#search = search;
    this.#longestKey = search.patterns
      .flatMap(({ segments }) => segments)
      .reduce(
        (longest, segment) => Math.max(longest, segment === ANY ? Infinity : segment.length),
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
      finish: (): void => {
        this.#frames[this.#frames.length - 1].key = key;
        if (this.#frames.length === 1 && this.#topKeys.length < MOST_KEYS_NAMED) {
          this.#topKeys.push(key.slice(0, LONGEST_KEY_NAMED));
        }
      },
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
    if (pattern) return this.#readField(pattern, pointer, passage, index);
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

  /** Checks a document that ends at `offset`. A wildcard may rightly match nothing. */
  finish(offset: number): void {
    const exact = this.#search.patterns.filter(({ segments }) => !segments.includes(ANY));
    if (this.#hasMatched || exact.length === 0) return;
    throw fieldNotFound(
      exact.map(({ pointer }) => pointer),
      offset,
      this.#topKeys,
    );
  }

  /** Steps to the last frame's next value, and returns the patterns that lead to or into it. */
  #patternsHere(): readonly Pattern[] {
    const parent = this.#frames.at(-1);
    if (!parent) return this.#search.patterns;
    if (parent.nextIndex !== undefined) parent.key = String(parent.nextIndex++);
    const depth = this.#frames.length - 1;
    return parent.patterns.filter(
      ({ segments }) => segments[depth] === ANY || segments[depth] === parent.key,
    );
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
    const path = this.#frames.map(({ key }) => key);
    return this.#search.openField({ pattern, pointer, path }, passage, index);
  }
}
