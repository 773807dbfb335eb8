// The oracle: slow, whole-input, and through strings of binary digits. It shares nothing with src/.

const LETTERS = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789";
export const SYMBOLS = { base64: `${LETTERS}+/`, base64url: `${LETTERS}-_` };

const binary = (number, width) => number.toString(2).padStart(width, "0");

export function naiveWrap(text, { lineLength = 0, lineEnding = "\r\n", finalLineEnding = false }) {
  const lines = lineLength ? (text.match(new RegExp(`[^]{1,${lineLength}}`, "g")) ?? []) : [text];
  return lines.join(lineEnding) + (finalLineEnding && text ? lineEnding : "");
}

/** A custom alphabet is given as its 64 symbols. */
export function naiveEncode(bytes, options = {}) {
  const { alphabet = "base64", omitPadding = false } = options;
  const symbols = SYMBOLS[alphabet] ?? alphabet;
  const digits = Array.from(bytes, (byte) => binary(byte, 8)).join("");
  const sextets = digits.match(/.{1,6}/g) ?? [];
  let text = sextets.map((sextet) => symbols[Number.parseInt(sextet.padEnd(6, "0"), 2)]).join("");
  while (!omitPadding && text.length % 4) text += "=";
  return naiveWrap(text, options);
}

/** Lists the characters after any byte-order mark, each with its offset. */
function readCharacters(input, readsMarks) {
  const codes =
    typeof input === "string" ? input.split("").map((unit) => unit.charCodeAt(0)) : [...input];
  const startsWith = (...mark) => readsMarks && mark.every((code, index) => codes[index] === code);
  const isBytes = typeof input !== "string";
  const characters = [];
  const add = (code, offset) => characters.push({ character: String.fromCharCode(code), offset });
  if (isBytes && (startsWith(0xff, 0xfe) || startsWith(0xfe, 0xff))) {
    const high = codes[0] === 0xff ? 1 : 0;
    for (let at = 2; at + 1 < codes.length; at += 2) {
      add(codes[at + high] * 256 + codes[at + 1 - high], at);
    }
    return { characters, endsOnHalf: codes.length % 2 === 1 };
  }
  const start = isBytes ? (startsWith(0xef, 0xbb, 0xbf) ? 3 : 0) : startsWith(0xfeff) ? 1 : 0;
  for (let at = start; at < codes.length; at++) add(codes[at], at);
  return { characters, endsOnHalf: false };
}

/** Returns `{ bytes }`, or `{ code, offset }` for a refusal. */
export function naiveDecode(input, options = {}) {
  const { alphabet = "base64", whitespace = "skip", omitPadding = false } = options;
  const { invalidCharacters = "error", afterPadding = "error" } = options;
  const strict = options.lastChunkHandling === "strict";
  const countsPadding = strict || afterPadding === "error";
  const alphabets = alphabet === "any" ? Object.values(SYMBOLS) : [SYMBOLS[alphabet] ?? alphabet];
  const skipped = { skip: "\t\n\f\r ", "skip-newlines": "\r\n", error: "" }[whitespace];
  const { characters, endsOnHalf } = readCharacters(input, whitespace !== "error");

  const bytes = [];
  let block = [];
  let padding = 0;
  const rightPadding = () => (4 - (block.length % 4)) % 4;
  const closeBlock = (offset) => {
    if (block.length % 4 === 1) return { code: "TRUNCATED_INPUT", offset };
    const mustBeRight = padding ? countsPadding : strict && !omitPadding;
    if (mustBeRight && padding !== rightPadding()) return { code: "INVALID_PADDING", offset };
    const octets =
      block
        .map(({ digits }) => digits)
        .join("")
        .match(/.{1,8}/g) ?? [];
    const spare = octets.at(-1)?.length < 8 ? octets.pop() : "";
    if (strict && spare.includes("1")) {
      return { code: "NONZERO_TRAILING_BITS", offset: block.at(-1).offset };
    }
    for (const octet of octets) bytes.push(Number.parseInt(octet, 2));
    block = [];
    padding = 0;
  };
  const end = (offset) => closeBlock(offset) ?? { bytes: Uint8Array.from(bytes) };

  for (const { character, offset } of characters) {
    const value = Math.max(...alphabets.map((symbols) => symbols.indexOf(character)));
    if (value >= 0) {
      if (padding && afterPadding === "error") return { code: "INVALID_PADDING", offset };
      const refusal = padding && closeBlock(offset);
      if (refusal) return refusal;
      block.push({ digits: binary(value, 6), offset });
    } else if (character === "=") {
      padding++;
      const isSurplus = countsPadding && padding > rightPadding();
      if (isSurplus || block.length % 4 === 1 || (strict && omitPadding)) {
        return { code: "INVALID_PADDING", offset };
      }
      if (afterPadding === "stop" && (!strict || padding === rightPadding())) return end(offset);
    } else if (!skipped.includes(character)) {
      if (invalidCharacters === "error" || /[\t\n\f\r ]/.test(character)) {
        return { code: "INVALID_CHARACTER", offset };
      }
      if (invalidCharacters === "stop") return end(offset);
    }
  }
  return endsOnHalf ? { code: "TRUNCATED_INPUT", offset: input.length } : end(input.length);
}
