// Heuristics that tell the lines of a base64 body from words. Any word is valid base64, so a wrong
// guess would add garbage to a key.

import type { Line } from "./line-splitter.js";

/** Whether a word looks like a full line of base64. Prose is shorter, and a fingerprint is hex. */
export function isWholeLine(word: string): boolean {
  return /^[a-z\d+/]{60,}=*$/i.test(word) && /[^\da-f]/i.test(word);
}

/** The widths at which programs wrap a body. An Ed25519 SSH key is a single line of 68. */
export function isBodyWidth(length: number): boolean {
  return [64, 68, 70, 72, 76].includes(length);
}

/** Text after the BEGIN marker, on the same line. It may be prose, or the start of the body. */
export interface Words {
  readonly text: string;
  readonly offset: number;
  /** The width of the whole BEGIN line. */
  readonly lineWidth: number;
}

/**
 * Decides whether the words after a BEGIN marker are base64, by looking at the next line. A
 * terminal may have folded a block that was all on one line:
 *
 *     -----BEGIN KEY----- MIIEvQIBADANBg
 *     kqhkiG9w0BAQEFAASCBKcwggSjAgEAAoIB
 *
 * The signs of that are a next line of the same width, two pieces that add up to one line of a
 * body, or an END marker that follows base64. Otherwise the words may be a note, such as `backup`.
 */
export function continuesFold(words: Words, { text, indentation }: Line): boolean {
  if (/\s\S/.test(words.text)) return false;
  // A terminal's lines all have the same width, or one less if it dropped a space at the fold.
  const hasSameWidth = [0, 1].includes(words.lineWidth - indentation - text.length);
  const [first] = text.split(/\s/);
  const lengths = [words.text.length, first.length];
  const completesLine = isBodyWidth(lengths[0] + lengths[1]) && !lengths.some(isBodyWidth);
  return hasSameWidth || completesLine || text.includes(" -----END ");
}
