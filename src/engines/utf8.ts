export const utf8Encoder: TextEncoder = /* @__PURE__ */ new TextEncoder();

/** Keeps a leading byte-order mark, which would otherwise vanish from the start of any chunk. */
export const utf8Decoder: TextDecoder = /* @__PURE__ */ new TextDecoder("utf-8", {
  ignoreBOM: true,
});
