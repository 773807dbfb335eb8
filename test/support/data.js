export const utf8 = (text) => new TextEncoder().encode(text);

export const fromUtf8 = (bytes) => new TextDecoder("utf-8", { ignoreBOM: true }).decode(bytes);

/** One byte for each character, and back. */
export const latin1 = (text) => Uint8Array.from(text, (character) => character.charCodeAt(0));
export const fromLatin1 = (bytes) =>
  Array.from(bytes, (byte) => String.fromCharCode(byte)).join("");

export function utf16(text, isLittleEndian) {
  const view = new DataView(new ArrayBuffer(text.length * 2));
  for (let index = 0; index < text.length; index++) {
    view.setUint16(index * 2, text.charCodeAt(index), isLittleEndian);
  }
  return new Uint8Array(view.buffer);
}

/** The ways that a text reaches a reader. */
export const SAVED_FORMS = {
  string: (text) => text,
  "string with a mark": (text) => `\ufeff${text}`,
  "UTF-8": utf8,
  "UTF-8 with a mark": (text) => utf8(`\ufeff${text}`),
  "UTF-16LE": (text) => utf16(`\ufeff${text}`, true),
  "UTF-16BE": (text) => utf16(`\ufeff${text}`, false),
};

/** The same bytes for the same seed, from a xorshift generator. */
export function randomBytes(length, seed = 1) {
  const bytes = new Uint8Array(length);
  let state = Math.imul(seed, 0x9e3779b1) | 1;
  for (let index = 0; index < length; index++) {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    bytes[index] = state >>> 8;
  }
  return bytes;
}

/** Joins strings, or byte arrays. */
export function join(chunks) {
  if (typeof chunks[0] === "string") return chunks.join("");
  const joined = new Uint8Array(chunks.reduce((sum, chunk) => sum + chunk.length, 0));
  let offset = 0;
  for (const chunk of chunks) {
    joined.set(chunk, offset);
    offset += chunk.length;
  }
  return joined;
}

/** Cuts the input into chunks, going round the sizes. */
export function split(input, ...sizes) {
  const chunks = [];
  for (let start = 0; start < input.length; start += chunks.at(-1).length) {
    chunks.push(input.slice(start, start + sizes[chunks.length % sizes.length]));
  }
  return chunks;
}

/** The input whole, in two at every point, and a unit at a time. */
export function everySplit(input) {
  const splits = [[input], split(input, 1)];
  for (let cut = 1; cut < input.length; cut++) splits.push([input.slice(0, cut), input.slice(cut)]);
  return splits;
}

/** Every string of up to `longest` of the characters. */
export function everyString(characters, longest) {
  if (longest === 0) return [""];
  const shorter = everyString(characters, longest - 1);
  return ["", ...[...characters].flatMap((first) => shorter.map((rest) => first + rest))];
}
