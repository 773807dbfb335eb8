import type { Chunk } from "../chunks/chunk.js";
import { encodeUtf8 } from "../chunks/utf8.js";
import type { Dialect } from "./alphabet.js";
import { FOREIGN, SKIPPED } from "./dialect.js";
import { NOT_CLEAN } from "./engine.js";

export function portableDecoding(text: Chunk, { values }: Dialect, target: Uint8Array): number {
  if (typeof text === "string" && !globalThis.TextEncoder) return NOT_CLEAN;
  const source = typeof text === "string" ? encodeUtf8(text) : text;
  const { length } = source;
  const input = new DataView(source.buffer, source.byteOffset);
  const output = new DataView(target.buffer, target.byteOffset);
  let index = 0;
  let written = 0;
  for (;;) {
    for (; index < length - 3; index += 4, written += 3) {
      const codes = input.getInt32(index, true);
      const first = values[codes & 255];
      const second = values[(codes >> 8) & 255];
      const third = values[(codes >> 16) & 255];
      const fourth = values[codes >>> 24];
      if ((first | second | third | fourth) >= SKIPPED) break;
      output.setInt32(written, (first << 26) | (second << 20) | (third << 14) | (fourth << 8));
    }
    // One group by single steps: it holds whitespace, or the text ends in it.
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
