// Tells the lines of a base64 body from the words around it.

import type { Line } from "./line-splitter.js";

/** Whether a word looks like a full line of base64, and not like prose or a fingerprint. */
export function isWholeLine(word: string): boolean {
  return /^[a-z\d+/]{60,}=*$/i.test(word) && /[^\da-f]/i.test(word);
}

/** The widths at which programs wrap a body, and the one line of an Ed25519 key. */
export function isBodyWidth(length: number): boolean {
  return [64, 68, 70, 72, 76].includes(length);
}

/** Text after the BEGIN marker that may be prose. */
export interface Words {
  readonly text: string;
  readonly offset: number;
  /** The width of the whole BEGIN line. */
  readonly lineWidth: number;
}

/** Whether the next line shows that the words are the start of a one-line block that was folded. */
export function continuesFold(words: Words, { text, indentation }: Line): boolean {
  if (/\s\S/.test(words.text)) return false;
  // A terminal's lines have one width, less any space at the fold.
  const hasSameWidth = [0, 1].includes(words.lineWidth - indentation - text.length);
  const [first] = text.split(/\s/);
  const lengths = [words.text.length, first.length];
  const completesLine = isBodyWidth(lengths[0] + lengths[1]) && !lengths.some(isBodyWidth);
  return hasSameWidth || completesLine || text.includes(" -----END ");
}
