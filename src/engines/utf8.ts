export const utf8Encoder: TextEncoder = /* @__PURE__ */ new TextEncoder();

/** Keeps a leading byte-order mark, which would otherwise vanish from the start of any chunk. */
export const utf8Decoder: TextDecoder = /* @__PURE__ */ new TextDecoder("utf-8", {
  ignoreBOM: true,
});

/** Decodes a caller's bytes. Browsers refuse a shared or resizable buffer, but not a copy of it. */
export function decodeUtf8(bytes: Uint8Array): string {
  try {
    return utf8Decoder.decode(bytes);
  } catch {
    return utf8Decoder.decode(new Uint8Array(bytes));
  }
}
