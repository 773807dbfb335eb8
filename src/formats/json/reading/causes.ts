// Every JSON error's wording. None quotes a value of the document, which may be a secret.

import type { StringPassage } from "../../../chunks/passage.js";
import { adviceFor, quoteCharacter } from "../../../codec/decoding/causes.js";
import { Base64Error } from "../../../codec/error.js";
import { JsonError, type JsonErrorCode } from "./error.js";
import { escapeKey, type Pattern, type Pointer } from "./pointer.js";

function fault(code: JsonErrorCode, problem: string, offset: number, advice: string): JsonError {
  return new JsonError(`${problem} at offset ${offset}. ${advice}.`, code, offset);
}

function unexpected(passage: StringPassage, index: number, advice: string): JsonError {
  const problem = `Unexpected ${quoteCharacter(passage.text, index)} in JSON`;
  return fault("INVALID_JSON", problem, passage.offsetOf(index), advice);
}

/** What people and other programs write that JSON does not allow. */
const NOT_JSON: Readonly<Record<string, string>> = {
  "`": "Remove any Markdown fence",
  "/": "JSON has no comments",
  "'": "JSON's strings take double quotes",
};

export function unexpectedCharacter(
  passage: StringPassage,
  index: number,
  expected: string,
  isFirst = false,
): JsonError {
  const character = passage.text[index];
  const isDamage = character === "\0" || character > "~";
  const advice = isDamage ? adviceFor(character) : NOT_JSON[character];
  return unexpected(
    passage,
    index,
    advice ?? (isFirst ? errorPage(character) : mistake(character, expected)),
  );
}

function errorPage(character: string): string {
  const kind = character === "<" ? "an HTML or XML error page" : "an error page";
  return `This may be ${kind}: check the response's status`;
}

function mistake(character: string, expected: string): string {
  if ("NI".includes(character)) return `Expected ${expected}. JSON has no NaN, Infinity or None`;
  const wantsMember = /value|key/.test(expected) && "]}".includes(character);
  return `Expected ${expected}${wantsMember ? ". JSON allows no trailing comma" : ""}`;
}

/** Whether this looks like a second document, or like the start of events or records. */
export function startsSequence({ text }: StringPassage, index: number, isSecond: boolean): boolean {
  const start = text.slice(index, index + "event:".length);
  const openings = isSecond
    ? ["{", "[", "\x1e"]
    : ["data:", "event:", "id:", "retry:", ":", "\x1e"];
  return openings.some((opening) => start.startsWith(opening) || opening.startsWith(start));
}

export function notOneDocument(
  passage: StringPassage,
  index: number,
  isSecond: boolean,
): JsonError {
  const expected = isSecond ? "the end of the document" : "a document, not events or an error page";
  const remedy = "For server-sent events or several documents, use JsonSequenceDecoderStream";
  return unexpected(passage, index, `Expected ${expected}. ${remedy}`);
}

export function badStringCharacter(
  passage: StringPassage,
  index: number,
  isInEscape: boolean,
): JsonError {
  const advice = isInEscape
    ? "That is no valid escape"
    : "In a string, line breaks and control characters must be escaped";
  return unexpected(passage, index, advice);
}

export function notUtf8(offset: number): JsonError {
  const advice = "The document may be compressed, or in a legacy code page: convert it to UTF-8";
  return fault("INVALID_JSON", "Bytes that are not UTF-8", offset, advice);
}

export function cutOff(offset: number, isEmpty: boolean): JsonError {
  if (isEmpty) return fault("INVALID_JSON", "Input ends with no JSON", offset, "The body is empty");
  return fault(
    "INVALID_JSON",
    "The JSON is cut off",
    offset,
    "The transfer may have been cut short",
  );
}

export function tooDeep(offset: number, limit: number): JsonError {
  return fault("LIMIT_EXCEEDED", "Nesting is too deep", offset, `The limit is ${limit} levels`);
}

export function tooLarge(offset: number, limit: number): JsonError {
  const problem = `Apart from its matched fields, the document passes ${limit} bytes`;
  return fault("LIMIT_EXCEEDED", problem, offset, "Check the pointers, or raise maxDocumentBytes");
}

const MOST_KEYS_NAMED = 5;
export const LONGEST_KEY_NAMED = 40;

/** What a search met that may explain why it found nothing. */
export class Clues {
  readonly topKeys: Set<string> = new Set();
  /** A key with a `/` that a pointer spells out. */
  unescapedKey: string | undefined;
  readonly #patterns: readonly Pattern[];

  constructor(patterns: readonly Pattern[]) {
    this.#patterns = patterns;
  }

  noteKey(key: string, depth: number): void {
    if (depth === 1 && this.topKeys.size < MOST_KEYS_NAMED) {
      this.topKeys.add(key.slice(0, LONGEST_KEY_NAMED));
    }
    const spellsOut = ({ pointer }: Pattern): boolean => `${pointer}/`.includes(`/${key}/`);
    if (key.includes("/") && this.#patterns.some(spellsOut)) this.unescapedKey = key;
  }
}

export function fieldNotFound(
  patterns: readonly Pattern[],
  offset: number,
  clues: Clues,
): JsonError {
  const names = patterns.map(({ pointer }) => quotePointer(pointer)).join(" or ");
  return fault(
    "FIELD_NOT_FOUND",
    `Input ends without ${names}`,
    offset,
    whyNotFound(patterns, clues),
  );
}

function whyNotFound(patterns: readonly Pattern[], { topKeys, unescapedKey }: Clues): string {
  if (unescapedKey) {
    return `Within a key, write "/" as "~1", as in ${quotePointer(`/${escapeKey(unescapedKey)}`)}`;
  }
  if (patterns.some(({ segments }) => segments.includes("*"))) {
    return 'Here "*" is an ordinary key. To match any, use JsonSequenceDecoderStream or parseJson';
  }
  const keys = topKeys.size > 0 ? `. Its first keys are ${JSON.stringify([...topKeys])}` : "";
  return `It may be an API's error object, or the pointer may be wrong${keys}`;
}

/** Through a wildcard, a pointer holds the document's own keys, which may have any length. */
function quotePointer(pointer: Pointer): string {
  return JSON.stringify(pointer.replace(/([^/]{40})[^/]+/g, "$1…").replace(/^(.{200}).+/s, "$1…"));
}

const KINDS: Readonly<Record<string, string>> = {
  "{": "an object",
  "[": "an array",
  t: "a boolean",
  f: "a boolean",
  n: "null",
};

export function notAString(pointer: string, firstCharacter: string, offset: number): JsonError {
  const problem = `${quotePointer(pointer)} is ${KINDS[firstCharacter] ?? "a number"}`;
  return fault("NOT_A_STRING", problem, offset, "The pointer must lead to a base64 string");
}

export function duplicateField(pointer: string, offset: number): JsonError {
  const problem = `${quotePointer(pointer)} has a second value`;
  return fault(
    "DUPLICATE_FIELD",
    problem,
    offset,
    "The first was already read, and may be the wrong one",
  );
}

export function remoteError(offset: number, cause: unknown): JsonError {
  const message = `The sender reports an error at offset ${offset}. Its report is this error's cause.`;
  return new JsonError(message, "REMOTE_ERROR", offset, { cause });
}

export function endsInsideGroup(offset: number): Base64Error {
  const message =
    `A match stops inside a group at offset ${offset}, and another follows. If each is base64 of ` +
    'its own, set fields: "separate". If one text was cut into them, set fields: "joined".';
  return new Base64Error(message, "INVALID_PADDING", offset);
}
