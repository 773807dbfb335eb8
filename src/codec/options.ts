import type { Bytes } from "../chunks/chunk.js";
import { Alphabet, type AlphabetName, STANDARD_ALPHABETS } from "../engines/alphabet.js";
import type { Engine } from "../engines/engine.js";
import { choose, namesOf } from "../utils/arguments.js";

export type OutputKind = "bytes" | "string";

/** The type of chunk that an `output` option gives. */
export type EncodedChunk<Kind extends OutputKind> = Kind extends "string" ? string : Bytes;

export interface WrapOptions {
  /** Characters per line, or `0` for no line breaks. An encoder's default is `0`. */
  lineLength?: number | undefined;
  /** Any ASCII string. The default is `"\r\n"`. */
  lineEnding?: string | undefined;
  /** Whether the last line gets a line ending too. Empty output never gets one. */
  finalLineEnding?: boolean | undefined;
}

export interface EncodeOptions extends WrapOptions {
  /** The default is `"base64"`. */
  alphabet?: "base64" | "base64url" | Alphabet | undefined;
  /** Whether to leave out the `=` at the end. */
  omitPadding?: boolean | undefined;
  /** An engine from `base64-web-streams/engines`. The default is chosen for the runtime. */
  engine?: Engine | undefined;
}

export interface OutputOption<Kind extends OutputKind> {
  /** The type of the chunks. The default is `"bytes"`, because a `Response` refuses strings. */
  output?: Kind | undefined;
}

/** The options of every decoder. The first value listed for an option is its default. */
export interface DecodeOptions {
  /** `"base64url"` is the URL-safe alphabet. `"any"` accepts both alphabets. */
  alphabet?: "base64" | "base64url" | "any" | Alphabet | undefined;
  /** With `lastChunkHandling: "strict"`, refuses padding instead of requiring it. */
  omitPadding?: boolean | undefined;
  /** An engine from `base64-web-streams/engines`. The default is chosen for the runtime. */
  engine?: Engine | undefined;
  /** `"strict"` requires exact padding, and zeros in the unused bits of the last character. */
  lastChunkHandling?: "loose" | "strict" | undefined;
  /** `"skip-newlines"` refuses spaces, which detects a `+` that a form turned into a space. */
  whitespace?: "skip" | "skip-newlines" | "error" | undefined;
  /**
   * What to do with a character that is not in the alphabet, and is not `=` or whitespace. `"stop"`
   * ends the input there.
   */
  invalidCharacters?: "error" | "skip" | "stop" | undefined;
  /** For text after `=`. `"continue"` reads another base64 text. `"stop"` ignores the rest. */
  afterPadding?: "error" | "continue" | "stop" | undefined;
}

export const DECODE_OPTIONS: readonly (keyof DecodeOptions)[] =
  /* @__PURE__ */ namesOf<DecodeOptions>({
    alphabet: true,
    omitPadding: true,
    engine: true,
    lastChunkHandling: true,
    whitespace: true,
    invalidCharacters: true,
    afterPadding: true,
  });

export const ENCODE_OPTIONS: readonly (keyof EncodeOptions)[] =
  /* @__PURE__ */ namesOf<EncodeOptions>({
    alphabet: true,
    omitPadding: true,
    engine: true,
    lineLength: true,
    lineEnding: true,
    finalLineEnding: true,
  });

export function chooseAlphabet(
  value: AlphabetName | Alphabet | undefined,
  names: readonly AlphabetName[],
): Alphabet {
  if (value instanceof Alphabet) return value;
  return STANDARD_ALPHABETS[choose("alphabet", value, names, ", or come from customAlphabet()")];
}

export function checkEngine(value: Engine | undefined): Engine | undefined {
  if (value === undefined || value?.encoding) return value;
  throw new TypeError("engine must come from base64-web-streams/engines");
}
