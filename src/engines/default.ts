// What runs when the caller names no engine. `npm run bench` compares the choices.
//
// - The runtime's own primitive is vector code, and wins wherever its result is what we need.
// - It speaks only strings. A browser copies a string into the DOM's own form for `TextEncoder`,
//   which costs as much as the portable encoder in Chromium and Firefox, and five times as much in
//   WebKit. So browsers encode to bytes with the portable engine.
// - Firefox has no vector code. It decodes bytes faster with the portable engine.
// - WebAssembly is never a default: under a strict content security policy even a caught attempt to
//   compile sends a violation report.

import type { Chunk } from "../chunks/chunk.js";
import { isBrowser, isFirefox } from "../platform/runtime.js";
import type { Dialect } from "./alphabet.js";
import type { Decoding, Encoding } from "./engine.js";
import { nativeDecoding } from "./native-decoder.js";
import { nativeEncoding } from "./native-encoder.js";
import { portableDecoding } from "./portable-decoder.js";
import { portableEncoding } from "./portable-encoder.js";

export function convertsTextCheaply(): boolean {
  return !isBrowser() && !!globalThis.TextEncoder;
}

export function defaultEncoding(output: "bytes" | "string"): Encoding {
  return ((output === "string" || convertsTextCheaply()) && nativeEncoding()) || portableEncoding;
}

export function defaultDecoding(): Decoding {
  const native = nativeDecoding();
  if (!native || !isFirefox()) return native ?? portableDecoding;
  return (text: Chunk, dialect: Dialect, target: Uint8Array): number =>
    (typeof text === "string" ? native : portableDecoding)(text, dialect, target);
}
