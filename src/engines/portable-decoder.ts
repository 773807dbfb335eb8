import type { Chunk } from "../chunks/chunk.js";
import { encodeUtf8 } from "../chunks/utf8.js";
import { type Dialect, FOREIGN, SKIPPED } from "./dialect.js";
import { NOT_CLEAN } from "./engine.js";

/**
 * A table from two characters, read as a little-endian number, to their 12 bits.
 * Non-symbols give -1.
 */
function pairsOf(values: Uint8Array): Int16Array {
  const pairs = new Int16Array(65_536).fill(-1);
  const codes = [...values.keys()].filter((code) => values[code] < SKIPPED);
  for (const first of codes) {
    for (const second of codes)
      pairs[first | (second << 8)] = (values[first] << 6) | values[second];
  }
  return pairs;
}

/** The 24 bits of four characters. The result is negative unless they are all symbols. */
function groupOf(codes: number, pairs: Int16Array): number {
  return (pairs[codes & 65_535] << 12) | pairs[codes >>> 16];
}

export function portableDecoder(text: Chunk, dialect: Dialect, target: Uint8Array): number {
  dialect.pairs ??= pairsOf(dialect.values);
  const { values, pairs } = dialect;
  if (typeof text === "string" && !globalThis.TextEncoder) return NOT_CLEAN;
  const source = typeof text === "string" ? encodeUtf8(text) : text;
  const { length } = source;
  const input = new DataView(source.buffer, source.byteOffset);
  const output = new DataView(target.buffer, target.byteOffset);
  let index = 0;
  let written = 0;
  for (;;) {
    for (; index < length - 15; index += 16, written += 12) {
      const first = groupOf(input.getInt32(index, true), pairs);
      const second = groupOf(input.getInt32(index + 4, true), pairs);
      const third = groupOf(input.getInt32(index + 8, true), pairs);
      const fourth = groupOf(input.getInt32(index + 12, true), pairs);
      if ((first | second | third | fourth) < 0) break;
      output.setInt32(written, (first << 8) | (second >> 16));
      output.setInt32(written + 4, (second << 16) | (third >> 8));
      output.setInt32(written + 8, (third << 24) | fourth);
    }
    for (; index < length - 3; index += 4, written += 3) {
      const group = groupOf(input.getInt32(index, true), pairs);
      if (group < 0) break;
      output.setInt32(written, group << 8);
    }
    // The next group holds whitespace, or the text ends in it. Read it one character at a time.
    let bits = 0;
    for (let count = 0; count < 4; ) {
      if (index === length) return (written / 3) * 4 + count;
      const value = values[source[index++]];
      if (value === FOREIGN) return NOT_CLEAN;
      if (value !== SKIPPED) bits |= value << (26 - 6 * count++);
    }
    output.setInt32(written, bits);
    written += 3;
  }
}
