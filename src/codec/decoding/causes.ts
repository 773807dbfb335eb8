// Every decoding error's wording: what is wrong, the likely cause and the remedy.

import { type Chunk, codeAt } from "../../chunks/chunk.js";
import type { Passage } from "../../chunks/passage.js";
import { Base64Error, type Base64ErrorCode } from "../error.js";

/** Each pattern is tried on the bad character and the one after it. The first match wins. */
type Causes = readonly (readonly [RegExp, string])[];

/** What saving and pasting do to any text. */
const DAMAGE: Causes = [
  [/^%/, "Undo percent escapes first, with decodeURIComponent"],
  [/^\\/, "Undo JSON escapes first, with JSON.parse"],
  [/^["'`]/, "Remove the surrounding quotes"],
  [/^\0/, "If this is UTF-16 with no byte-order mark, convert it to UTF-8"],
  [/^[\x80-\uffff]/, "If this was pasted, remove no-break or zero-width spaces and curly quotes"],
];

/** Base64 of another kind than the decoder expects. */
const MISMATCHES: Causes = [
  [/^--/, "For BEGIN and END lines, use PemDecoderStream"],
  [/^[-_]/, 'For base64url, set alphabet: "base64url"'],
  [/^[+/]/, 'For standard base64, set alphabet: "base64"'],
  [/^:/, "For a data URL, use DataUrlDecoderStream"],
  [/^ /, 'If a form turned "+" into a space, put it back; else set whitespace: "skip"'],
  [/^[\t\n\f\r]/, 'To allow it, set whitespace: "skip"'],
];

const JUNK = 'To ignore such characters, set invalidCharacters: "skip"';
const CUT_SHORT = 'The input may be cut short, or a "+" may have become a space';

function fault(
  code: Base64ErrorCode,
  problem: string,
  offset: number,
  advice: string,
): Base64Error {
  return new Base64Error(`${problem} at offset ${offset}. ${advice}.`, code, offset);
}

/** The remedy for a text that goes wrong at `start`, if the cause is a known one. */
export function adviceFor(start: string, causes: Causes = DAMAGE): string | undefined {
  return causes.find(([pattern]) => pattern.test(start))?.[1];
}

/** Quotes the character at `index`, escaped unless it is printable ASCII. */
export function quoteCharacter(text: Chunk, index: number): string {
  const code = codeAt(text, index);
  if (code < 127) return JSON.stringify(String.fromCharCode(code));
  const digits = code.toString(16);
  return typeof text === "string" ? `"\\u${digits.padStart(4, "0")}"` : `"\\x${digits}"`;
}

export function invalidCharacter({ text, offsetOf }: Passage, index: number): Base64Error {
  const start = String.fromCharCode(codeAt(text, index), codeAt(text, index + 1));
  const advice = adviceFor(start, MISMATCHES) ?? adviceFor(start) ?? JUNK;
  const problem = `Invalid character ${quoteCharacter(text, index)}`;
  return fault("INVALID_CHARACTER", problem, offsetOf(index), advice);
}

export function symbolAfterPadding({ text, offsetOf }: Passage, index: number): Base64Error {
  const problem = `Symbol ${quoteCharacter(text, index)} after padding`;
  const advice = 'For joined blocks, set afterPadding: "continue"';
  return fault("INVALID_PADDING", problem, offsetOf(index), advice);
}

export function unexpectedPadding(offset: number, isRefused: boolean): Base64Error {
  const advice = isRefused
    ? "To allow padding, unset omitPadding"
    : `It is surplus, or symbols are missing: a "+" may have become a space`;
  return fault("INVALID_PADDING", 'Unexpected "="', offset, advice);
}

export function missingPadding(offset: number, isAbsent: boolean): Base64Error {
  const advice = isAbsent ? "For unpadded input, set omitPadding: true" : CUT_SHORT;
  return fault("INVALID_PADDING", 'Missing "="', offset, advice);
}

export function loneSymbol(offset: number): Base64Error {
  return fault("TRUNCATED_INPUT", "Input ends on a lone symbol", offset, CUT_SHORT);
}

export function halfUnit(offset: number): Base64Error {
  return fault("TRUNCATED_INPUT", "Half a UTF-16 unit", offset, "The input may be cut short");
}

export function spareBitsSet(offset: number): Base64Error {
  const advice = 'To ignore them, set lastChunkHandling: "loose"';
  return fault("NONZERO_TRAILING_BITS", "Spare bits set in the symbol", offset, advice);
}

/** A fault in the text around the base64. */
export function envelopeError(problem: string, offset: number, advice: string): Base64Error {
  return fault("INVALID_ENVELOPE", problem, offset, advice);
}
