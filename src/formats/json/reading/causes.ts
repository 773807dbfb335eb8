// Every JSON error's wording. None quotes a value of the document, which may be a secret.

import type { StringPassage } from "../../../chunks/passage.js";
import { adviceFor, quoteCharacter } from "../../../codec/decoding/causes.js";
import { JsonError, type JsonErrorCode } from "./error.js";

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
  const problem = `Apart from its handled fields, the document passes ${limit} bytes`;
  return fault("LIMIT_EXCEEDED", problem, offset, "Check the pointers, or raise maxDocumentBytes");
}

export function fieldNotFound(pointers: string[], offset: number, topKeys: string[]): JsonError {
  const names = pointers.map((pointer) => JSON.stringify(pointer)).join(" or ");
  const keys = topKeys.length > 0 ? `. Its first keys are ${JSON.stringify(topKeys)}` : "";
  const advice = `It may be an API's error object, or the pointer may be wrong${keys}`;
  return fault("FIELD_NOT_FOUND", `The document ends without ${names}`, offset, advice);
}

const KINDS: Readonly<Record<string, string>> = {
  "{": "an object",
  "[": "an array",
  t: "a boolean",
  f: "a boolean",
  n: "null",
};

export function notAString(pointer: string, firstCharacter: string, offset: number): JsonError {
  const problem = `${JSON.stringify(pointer)} is ${KINDS[firstCharacter] ?? "a number"}`;
  return fault("NOT_A_STRING", problem, offset, "The pointer must lead to a base64 string");
}

export function duplicateField(pointer: string, offset: number): JsonError {
  const problem = `${JSON.stringify(pointer)} has a second value`;
  return fault(
    "DUPLICATE_FIELD",
    problem,
    offset,
    "The first was already read, and may be the wrong one",
  );
}
