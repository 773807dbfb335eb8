import { encodeUtf8 } from "../../chunks/utf8.js";
import { encodedLength } from "../../functions/encode.js";
import type { Base64Field } from "./base64-field.js";

/** The document's own text, or a field whose base64 goes there. */
export type Part = string | Base64Field;

export function fieldsOf(parts: readonly Part[]): Base64Field[] {
  return parts.filter((part: Part) => typeof part !== "string");
}

/** The body's length in bytes, unless a source has no size. */
export function lengthOfBody(parts: readonly Part[]): number | undefined {
  return sum(parts.map(lengthOfPart));
}

/** The length of all the sources together, unless one has no size. */
export function lengthOfSources(parts: readonly Part[]): number | undefined {
  return sum(fieldsOf(parts).map(({ size }) => size));
}

function lengthOfPart(part: Part): number | undefined {
  if (typeof part === "string")
    return /[\x80-\uffff]/.test(part) ? encodeUtf8(part).length : part.length;
  const { size, options } = part;
  if (size === undefined) return undefined;
  return options ? encodedLength(size, options) : 4 * Math.ceil(size / 3);
}

function sum(counts: (number | undefined)[]): number | undefined {
  let total = 0;
  for (const count of counts) {
    if (count === undefined) return undefined;
    total += count;
  }
  return total;
}
