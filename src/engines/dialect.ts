import type { Alphabet, AlphabetName } from "./alphabet.js";

/** What a decoder accepts: an alphabet, and the whitespace that may come between its symbols. */
export interface Dialect {
  readonly name: AlphabetName | undefined;
  /** The whitespace that is not skipped. */
  readonly refused: string;
  /** For each character code below 256: its value as a symbol, `SKIPPED` or `FOREIGN`. */
  readonly values: Uint8Array;
  /** The portable decoder's table, built on first use. */
  pairs?: Int16Array;
}

/** Symbols have the values 0 to 63, so `value < SKIPPED` tests for a symbol. */
export const SKIPPED = 64;
export const FOREIGN = 128;

/** ASCII whitespace, as the web platform defines it. */
export const WHITESPACE = "\t\n\f\r ";

/** Built on first use, by alphabet and then by the whitespace that they refuse. */
const dialects: WeakMap<Alphabet, Record<string, Dialect>> = /* @__PURE__ */ new WeakMap();

export function dialectOf(alphabet: Alphabet, refused: string): Dialect {
  const known = dialects.get(alphabet) ?? {};
  known[refused] ??= {
    name: alphabet.name,
    refused,
    values: new Uint8Array(256).map((_, code) => {
      const character = String.fromCharCode(code);
      const index = alphabet.symbols.indexOf(character);
      if (index >= 0) return index < 64 ? index : index - 2;
      return WHITESPACE.includes(character) && !refused.includes(character) ? SKIPPED : FOREIGN;
    }),
  };
  dialects.set(alphabet, known);
  return known[refused];
}
