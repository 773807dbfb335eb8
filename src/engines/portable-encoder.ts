import { decodeAscii } from "../chunks/utf8.js";
import type { Alphabet } from "./alphabet.js";
import { type BulkEncoder, symbolCount } from "./engine.js";

/** Below this many bytes, setting up views or calling the runtime costs more than it saves. */
export const SHORT_SOURCE = 192;

function toBytes(source: Uint8Array, alphabet: Alphabet, target: Uint8Array): void {
  const { symbols } = alphabet;
  let index = 0;
  let offset = 0;
  if (source.length > SHORT_SOURCE) {
    // Two symbols for each twelve bits, so that four groups take three loads and four stores.
    alphabet.pairs ??= new Uint16Array(4096).map(
      (_, bits) => symbols.charCodeAt(bits >> 6) | (symbols.charCodeAt(bits & 63) << 8),
    );
    const { pairs } = alphabet;
    const input = new DataView(source.buffer, source.byteOffset);
    const output = new DataView(target.buffer, target.byteOffset);
    for (const last = source.length - 12; index <= last; index += 12, offset += 16) {
      const first = input.getInt32(index);
      const second = input.getInt32(index + 4);
      const third = input.getInt32(index + 8);
      output.setInt32(offset, pairs[first >>> 20] | (pairs[(first >> 8) & 4095] << 16), true);
      output.setInt32(
        offset + 4,
        pairs[((first & 255) << 4) | (second >>> 28)] | (pairs[(second >> 16) & 4095] << 16),
        true,
      );
      output.setInt32(
        offset + 8,
        pairs[(second >> 4) & 4095] | (pairs[((second & 15) << 8) | (third >>> 24)] << 16),
        true,
      );
      output.setInt32(offset + 12, pairs[(third >> 12) & 4095] | (pairs[third & 4095] << 16), true);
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

export const portableEncoder: BulkEncoder = {
  toBytes,
  toText(source: Uint8Array, alphabet: Alphabet): string {
    const target = new Uint8Array(symbolCount(source.length));
    toBytes(source, alphabet, target);
    return decodeAscii(target);
  },
};
