import { encodeUtf8Into } from "../chunks/utf8.js";
import { asNodeBuffer } from "../platform/node-buffer.js";
import type { Alphabet } from "./alphabet.js";
import type { BulkEncoder } from "./engine.js";
import { portableEncoder, SHORT_SOURCE } from "./portable-encoder.js";
import { type Base64Array, hasBase64Methods, hasPrimitive } from "./primitives.js";

function toText(source: Uint8Array, alphabet: Alphabet): string {
  if (!alphabet.name) return portableEncoder.toText(source, alphabet);
  return hasBase64Methods()
    ? (source as Base64Array).toBase64(
        alphabet.name === "base64" ? undefined : { alphabet: alphabet.name },
      )
    : asNodeBuffer(source).toString(alphabet.name as "base64" | "base64url");
}

const encoding: BulkEncoder = {
  toText,
  toBytes(source: Uint8Array, alphabet: Alphabet, target: Uint8Array): void {
    if (alphabet.name && source.length > SHORT_SOURCE) {
      encodeUtf8Into(toText(source, alphabet), target);
    } else {
      portableEncoder.toBytes(source, alphabet, target);
    }
  },
};

export function nativeEncoder(): BulkEncoder | undefined {
  return hasPrimitive() ? encoding : undefined;
}
