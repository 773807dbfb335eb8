// A plain table loop that works inside the chunk's own buffer, which the package may not touch.
// Like the bare primitive, it needs chunks of whole groups.
import { utf8 } from "../support/data.js";
import { SYMBOLS } from "../support/naive-codec.js";

const CODES = utf8(SYMBOLS.base64);
const VALUES = new Uint8Array(256).fill(255);
for (const [value, code] of CODES.entries()) VALUES[code] = value;

/** Grows the buffer, and works from the end so that it overwrites only what it has read. */
export function encodeInPlace(chunk) {
  const { length } = chunk;
  const bytes = new Uint8Array(chunk.buffer.transfer((length / 3) * 4));
  for (let from = length - 3, to = bytes.length - 4; from >= 0; from -= 3, to -= 4) {
    const bits = (bytes[from] << 16) | (bytes[from + 1] << 8) | bytes[from + 2];
    bytes[to] = CODES[bits >> 18];
    bytes[to + 1] = CODES[(bits >> 12) & 63];
    bytes[to + 2] = CODES[(bits >> 6) & 63];
    bytes[to + 3] = CODES[bits & 63];
  }
  return bytes;
}

export function decodeInPlace(bytes) {
  let to = 0;
  for (let from = 0; from < bytes.length; from += 4, to += 3) {
    const first = VALUES[bytes[from]];
    const second = VALUES[bytes[from + 1]];
    const third = VALUES[bytes[from + 2]];
    const fourth = VALUES[bytes[from + 3]];
    if ((first | second | third | fourth) > 63) throw new Error("Not base64");
    const bits = (first << 18) | (second << 12) | (third << 6) | fourth;
    bytes[to] = bits >> 16;
    bytes[to + 1] = bits >> 8;
    bytes[to + 2] = bits;
  }
  return bytes.subarray(0, to);
}
