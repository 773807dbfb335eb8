import type { Alphabet, Dialect } from "./alphabet.js";

/** Symbols have lower values, so one comparison checks any number of values joined with `|`. */
export const SKIPPED = 64;
export const FOREIGN = 128;

/** ASCII whitespace, as the web platform defines it. */
export const WHITESPACE = "\t\n\f\r ";

export function dialectOf(alphabet: Alphabet, refused: string): Dialect {
  alphabet.dialects ??= {};
  alphabet.dialects[refused] ??= {
    name: alphabet.name,
    refused,
    values: new Uint8Array(256).map((_, code) => {
      const character = String.fromCharCode(code);
      const index = alphabet.symbols.indexOf(character);
      if (index >= 0) return index < 64 ? index : index - 2;
      return WHITESPACE.includes(character) && !refused.includes(character) ? SKIPPED : FOREIGN;
    }),
  };
  return alphabet.dialects[refused];
}
