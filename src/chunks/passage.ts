// Cuts, joins and unescapes text without losing track of where it stood in the input.

import { type Chunk, slice } from "./chunk.js";

/** A stretch of text, and where it stands in the whole input. */
export interface Passage<Kind extends Chunk = Chunk> {
  readonly text: Kind;
  /** The offset in the input of the character at `index`, which may be the text's length. */
  readonly offsetOf: (index: number) => number;
}

export type StringPassage = Passage<string>;

export function excerpt<Kind extends Chunk>(
  passage: Passage<Kind>,
  start: number,
  end?: number,
): Passage<Kind> {
  return {
    text: slice(passage.text, start, end),
    offsetOf: (index: number): number => passage.offsetOf(start + index),
  };
}

/** The short end of a passage that must wait for more input. It does not keep the rest alive. */
export function holdBack(passage: StringPassage, start: number): StringPassage | undefined {
  const text = passage.text.slice(start);
  if (!text) return undefined;
  const offsets = Array.from({ length: text.length + 1 }, (_, index) =>
    passage.offsetOf(start + index),
  );
  return { text, offsetOf: offsetsFrom(offsets) };
}

// A closure made inside `holdBack` would share a scope with the passage, and chain them all up.
function offsetsFrom(offsets: number[]): StringPassage["offsetOf"] {
  return (index: number): number => offsets[index];
}

export function afterHeld(held: StringPassage | undefined, next: StringPassage): StringPassage {
  if (!held) return next;
  const { length } = held.text;
  return {
    text: held.text + next.text,
    offsetOf: (index: number): number =>
      index < length ? held.offsetOf(index) : next.offsetOf(index - length),
  };
}

/**
 * Maps an index in a converted text to a position in its source, given how much of the source each
 * character took. It walks on from the last answer, so that asking in order takes linear time.
 */
export function positionFinder(
  widthOf: (position: number, index: number) => number,
): (index: number) => number {
  let reached = 0;
  let position = 0;
  return (index: number): number => {
    if (index < reached) reached = position = 0;
    while (reached < index) position += widthOf(position, reached++);
    return position;
  };
}

/** `text` is `source` with its escapes undone. A character stands where its escape starts. */
export function unescaped(
  source: StringPassage,
  text: string,
  widthAt: (position: number) => number,
): StringPassage {
  const positionOf = positionFinder(widthAt);
  return { text, offsetOf: (index: number): number => source.offsetOf(positionOf(index)) };
}

/** The passage from the first match of `start` on, which is nothing if there is none. */
export function fromFirst(start: RegExp, passage: StringPassage): StringPassage {
  const index = passage.text.search(start);
  return index === 0 ? passage : excerpt(passage, index < 0 ? passage.text.length : index);
}

/** Where a global pattern next matches, or else the text's length. */
export function find(pattern: RegExp, text: string, start: number): number {
  pattern.lastIndex = start;
  return pattern.exec(text)?.index ?? text.length;
}
