import { decodeAscii } from "../chunks/utf8.js";
import type { Alphabet } from "./alphabet.js";
import { type Encoding, symbolCount } from "./engine.js";

/** Below this many bytes, setting up views or calling the runtime costs more than it saves. */
export const SHORT_SOURCE = 192;

function toBytes(source: Uint8Array, alphabet: Alphabet, target: Uint8Array): void {
  const { symbols } = alphabet;
  let index = 0;
  let offset = 0;
  if (source.length > SHORT_SOURCE) {
    // Two symbols for each twelve bits, so that a group takes one load, two look-ups and one store.
    alphabet.pairs ??= new Uint16Array(4096).map(
      (_, bits) => (symbols.charCodeAt(bits >> 6) << 8) | symbols.charCodeAt(bits & 63),
    );
    const { pairs } = alphabet;
    const input = new DataView(source.buffer, source.byteOffset);
    const output = new DataView(target.buffer, target.byteOffset);
    // A load takes four bytes, which the last group does not have.
    for (; index < source.length - 3; index += 3, offset += 4) {
      const bits = input.getInt32(index);
      output.setInt32(offset, (pairs[bits >>> 20] << 16) | pairs[(bits >> 8) & 4095]);
    }
  }
  for (; index < source.length; index += 3) {
    // Past the end these read `undefined`, which shifts as zero.
    const bits = (source[index] << 16) | (source[index + 1] << 8) | source[index + 2];
    for (let shift = 18; shift >= 0 && offset < target.length; shift -= 6) {
      target[offset++] = symbols.charCodeAt((bits >> shift) & 63);
    }
  }
}

export const portableEncoding: Encoding = {
  toBytes,
  toText(source: Uint8Array, alphabet: Alphabet): string {
    const target = new Uint8Array(symbolCount(source.length));
    toBytes(source, alphabet, target);
    return decodeAscii(target);
  },
};
