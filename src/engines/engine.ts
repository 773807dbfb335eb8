import type { Chunk } from "../chunks/chunk.js";
import type { Alphabet } from "./alphabet.js";
import type { Dialect } from "./dialect.js";

/** Where the line endings go in a block's output. */
export interface Lines {
  readonly lineLength: number;
  readonly lineEnding: string;
  /** The characters already on the current line. A full line's ending is still owed. */
  readonly column: number;
}

/** The symbols for so many bytes, without padding. This form is exact near 2^53 too. */
export function symbolCount(byteLength: number): number {
  return byteLength + Math.ceil(byteLength / 3);
}

/** Only a message's last source may end in a partial group, which is read as if zeros followed. */
export interface BulkEncoder {
  /** The runtime may add padding, which the codec then keeps or cuts. */
  toText(source: Uint8Array, alphabet: Alphabet): string;
  /** `target` has exactly the room that the symbols need. */
  toBytes(source: Uint8Array, alphabet: Alphabet, target: Uint8Array): void;
  /** As `toBytes`, wrapping on the way. Returns `false` to leave these lines to the codec. */
  toLines?(source: Uint8Array, alphabet: Alphabet, target: Uint8Array, lines: Lines): boolean;
}

/** What a `BulkDecoder` returns for text that holds more than symbols and skipped whitespace. */
export const NOT_CLEAN = -1;

/**
 * Decodes the whole groups of `text`, which ends on a symbol, and returns the number of symbols in
 * it, leftovers included. It may give `NOT_CLEAN` whenever in doubt, and may write a few bytes past
 * the last group.
 */
export type BulkDecoder = (text: Chunk, dialect: Dialect, target: Uint8Array) => number;

/**
 * A value for the `engine` option, which converts the bulk of the data. Every engine gives the same
 * results.
 */
export interface Engine {
  /** @internal */
  readonly encoding: BulkEncoder;
  /** @internal */
  readonly decoding: BulkDecoder;
  readonly [OPAQUE]: true;
}

/** Exists only in types, so that no object literal passes for an engine. */
declare const OPAQUE: unique symbol;

export function engineOf(encoding: BulkEncoder, decoding: BulkDecoder): Engine {
  return { encoding, decoding } as Engine;
}
