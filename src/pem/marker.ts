import type { StringPassage } from "../chunks/passage.js";
import { standalone } from "../chunks/text-builder.js";
import { envelopeError } from "../codec/decoding/messages.js";
import type { Base64Error } from "../codec/error.js";

export const LONGEST_MARKER = 256;

/**
 * RFC 4716 has a space for each inner dash. A label has dashes and spaces only singly, inside it.
 */
const MARKER = /^----([- ])(BEGIN|END) ((?:[!-,.-~](?:[- ]?[!-,.-~])*)?)\1----/;

export interface Marker {
  readonly isBegin: boolean;
  readonly isSsh: boolean;
  readonly label: string;
  /** Where the marker starts and ends in the line. */
  readonly start: number;
  readonly end: number;
}

export function markerOf(line: string): Marker | undefined {
  // An environment variable may keep its quotes.
  const start = line.search(/[^"'`]|$/);
  const match = MARKER.exec(line.slice(start, start + LONGEST_MARKER));
  if (!match) return undefined;
  const end = start + match[0].length;
  const isBegin = match[2] === "BEGIN";
  // A marker that has its quotes to itself is only being talked about.
  if (start > 0 && (!isBegin || line[end] === line[0])) return undefined;
  return { isBegin, isSsh: match[1] === " ", label: standalone(match[3]), start, end };
}

/** Taking such a line for plain text would lose its block, or shift the choice to another. */
export function checkNotMislabelled({ text, offsetOf }: StringPassage): void {
  const advice =
    "A dash may be missing after the label, or the label may have an extra dash or space";
  if (/^-----BEGIN .*-----/.test(text))
    throw envelopeError("The BEGIN line is damaged", offsetOf(0), advice);
}

export function missingEnd(label: string, offset: number): Base64Error {
  const problem = `Expected the END line for ${quoteLabel(label)}`;
  return envelopeError(
    problem,
    offset,
    "The block may be cut short, or its END line may be damaged",
  );
}

/** The words of eight letters or more that real labels have. */
const LONG_WORDS = /^(CERTIFICATES?|ENCRYPTED|PARAMETERS|SIGNATURE|ATTRIBUTE|RESPONSE)$/;

/** A label that has lost its dashes runs on into the key, so a message hides what could be one. */
export function quoteLabel(label: string): string {
  const hidden = label.replace(/[\w+/=]{8,}/g, (run) => (LONG_WORDS.test(run) ? run : "…"));
  return JSON.stringify(hidden.replace(/^(.{48}).+/, "$1…"));
}
