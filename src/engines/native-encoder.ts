import { encodeUtf8Into } from "../chunks/utf8.js";
import { type Base64Array, canUseToBase64 } from "../platform/base64-methods.js";
import { asNodeBuffer, hasNodeBuffer } from "../platform/node-buffer.js";
import type { Alphabet } from "./alphabet.js";
import type { BulkEncoder } from "./engine.js";
import { portableEncoder, SHORT_SOURCE } from "./portable-encoder.js";

/** Gives `undefined` if the runtime has no encoder for this alphabet, or if its encoder throws. */
export function encodeNatively(source: Uint8Array, { name }: Alphabet): string | undefined {
  if (!name) return undefined;
  try {
    if (canUseToBase64()) {
      return (source as Base64Array).toBase64(name === "base64" ? undefined : { alphabet: name });
    }
    return hasNodeBuffer()
      ? asNodeBuffer(source).toString(name as "base64" | "base64url")
      : undefined;
  } catch {
    return undefined;
  }
}

export const nativeEncoder: BulkEncoder = {
  toText: (source: Uint8Array, alphabet: Alphabet): string =>
    encodeNatively(source, alphabet) ?? portableEncoder.toText(source, alphabet),
  toBytes(source: Uint8Array, alphabet: Alphabet, target: Uint8Array): void {
    const text = source.length > SHORT_SOURCE && encodeNatively(source, alphabet);
    if (text) encodeUtf8Into(text, target);
    else portableEncoder.toBytes(source, alphabet, target);
  },
};
