import type { DecodeOptions, EncodeOptions } from "./options.js";

/** Options that serve both directions. */
export type Preset = Readonly<EncodeOptions & Omit<DecodeOptions, "alphabet">>;

/**
 * Mail bodies (RFC 2045): writes 76 columns with CRLF, and reads past junk and joined blocks.
 *
 * @example
 * ```ts
 * import { decode, MIME } from "base64-web-streams";
 *
 * decode("AQ==\r\n!Ag==", MIME); // => Uint8Array.of(1, 2)
 * ```
 */
export const MIME: Preset = /* @__PURE__ */ Object.freeze({
  lineLength: 76,
  lineEnding: "\r\n",
  invalidCharacters: "skip",
  afterPadding: "continue",
});

/**
 * The body of a PEM block (RFC 7468): 64 columns, each line ending in LF.
 *
 * @example
 * ```ts
 * import { encode, PEM } from "base64-web-streams";
 *
 * encode("kiwi", PEM); // => "a2l3aQ==\n"
 * ```
 */
export const PEM: Preset = /* @__PURE__ */ Object.freeze({
  lineLength: 64,
  lineEnding: "\n",
  finalLineEnding: true,
});

/**
 * The form for URLs, file names and JSON Web Tokens: `-` and `_`, and no padding.
 *
 * @example
 * ```ts
 * import { BASE64URL, encode } from "base64-web-streams";
 *
 * encode(Uint8Array.of(251, 255), BASE64URL); // => "-_8"
 * ```
 */
export const BASE64URL: Preset = /* @__PURE__ */ Object.freeze({
  alphabet: "base64url",
  omitPadding: true,
});
