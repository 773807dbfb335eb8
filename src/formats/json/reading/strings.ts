import { excerpt, type StringPassage, unescaped } from "../../../chunks/passage.js";
import { Base64Error } from "../../../codec/error.js";
import { badStringCharacter } from "./causes.js";

/** Receives a string's content, with its escapes undone. */
export interface StringSink {
  /**
   * Whether `push` throws a `Base64Error` at any control character but whitespace. That saves a
   * search for them, which takes several times as long as decoding.
   */
  readonly refusesControls?: boolean;
  push(content: StringPassage): void;
  /** `index` is that of the closing quote. */
  finish(passage: StringPassage, index: number): void;
}

const CONTROL = /[^ -\uffff]/;
const CONTROL_OR_BACKSLASH = /[^ -[\]-\uffff]/;
const BACKSLASH_AND_WHITESPACE: readonly string[] = ["\\", "\t", "\n", "\f", "\r"];
const UNFINISHED_ESCAPE = /\\(u[\da-fA-F]{0,3})?$/;
/** A good escape, or else the good start of a bad one, or else a control character. */
const ESCAPE_OR_FAULT = /\\(?:["\\/bfnrt]|u[\da-fA-F]{4})|(\\(?:u[\da-fA-F]*)?)|([^ -\uffff])/g;

function isEscaped(text: string, start: number, index: number): boolean {
  let first = index;
  while (first > start && text[first - 1] === "\\") first--;
  return (index - first) % 2 === 1;
}

/** The closing quote, or else the start of an escape that the text cuts, or else the text's end. */
function endOfContent(text: string, start: number): number {
  let quote = text.indexOf('"', start);
  while (quote >= 0 && isEscaped(text, start, quote)) quote = text.indexOf('"', quote + 1);
  if (quote >= 0) return quote;
  const tail = text.slice(Math.max(start, text.length - "\\u000".length));
  const backslash = text.length - (UNFINISHED_ESCAPE.exec(tail)?.[0].length ?? 0);
  return backslash < text.length && isEscaped(text, start, backslash) ? text.length : backslash;
}

/** Reads on in a string. Returns where it stopped: at the closing quote, or for more input. */
export function readString(
  passage: StringPassage,
  start: number,
  sink: StringSink | undefined,
): number {
  const end = endOfContent(passage.text, start);
  const raw = excerpt(passage, start, end);
  const isPlain = sink?.refusesControls
    ? !BACKSLASH_AND_WHITESPACE.some((character) => raw.text.includes(character))
    : !CONTROL_OR_BACKSLASH.test(raw.text);
  if (!isPlain) writeEscaped(raw, excerpt(passage, start), sink);
  else if (sink) writePlain(raw, sink);
  return end;
}

function writePlain(raw: StringPassage, sink: StringSink): void {
  try {
    sink.push(raw);
  } catch (error) {
    const control = raw.text.search(CONTROL);
    const isControl =
      control >= 0 && error instanceof Base64Error && error.offset === raw.offsetOf(control);
    throw isControl ? badStringCharacter(raw, control, false) : error;
  }
}

/** `rest` starts where `raw` does, and goes on: a bad escape may reach past the content's end. */
function writeEscaped(raw: StringPassage, rest: StringPassage, sink: StringSink | undefined): void {
  const { text } = raw;
  let content: string;
  try {
    content = JSON.parse(`"${text}"`);
  } catch (error) {
    for (const { 1: badEscape, 2: control, index = 0 } of text.matchAll(ESCAPE_OR_FAULT)) {
      if (!badEscape && !control) continue;
      // An earlier fault in the base64 comes first, as it would with other chunks.
      writeEscaped(excerpt(raw, 0, index), rest, sink);
      throw badStringCharacter(rest, index + (badEscape?.length ?? 0), !control);
    }
    throw error;
  }
  const widthAt = (position: number): number => {
    if (text[position] !== "\\") return 1;
    return text[position + 1] === "u" ? 6 : 2;
  };
  sink?.push(unescaped(raw, content, widthAt));
}

/** A string cut from a larger one keeps all of that alive. This one does not. */
export function standalone(text: string): string {
  // V8 copies the shortest cuts anyway.
  return text.length < 13 ? text : JSON.parse(JSON.stringify(text));
}
