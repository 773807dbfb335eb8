// Cuts, joins and unescapes text without losing track of where it stood in the input.

import type { Passage } from "../../codec/text-reader.js";

export type Text = Passage<string>;

export function excerpt(passage: Text, start: number, end?: number): Text {
  return {
    text: passage.text.slice(start, end),
    offsetOf: (index: number): number => passage.offsetOf(start + index),
  };
}

/** The short end of a passage that must wait for more input. It does not keep the rest alive. */
export function holdBack(passage: Text, start: number): Text | undefined {
  const text = passage.text.slice(start);
  if (!text) return undefined;
  const offsets = Array.from({ length: text.length + 1 }, (_, index) =>
    passage.offsetOf(start + index),
  );
  return { text, offsetOf: offsetsFrom(offsets) };
}

// A closure made inside `holdBack` would share a scope with the passage, and chain them all up.
function offsetsFrom(offsets: number[]): Text["offsetOf"] {
  return (index: number): number => offsets[index];
}

export function afterHeld(held: Text | undefined, next: Text): Text {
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
export function unescaped(source: Text, text: string, widthAt: (position: number) => number): Text {
  const positionOf = positionFinder(widthAt);
  return { text, offsetOf: (index: number): number => source.offsetOf(positionOf(index)) };
}
