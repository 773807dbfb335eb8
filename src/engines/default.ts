// What runs when the caller names no engine. docs/performance.md has the figures.
//
// - The runtime's own primitive is vector code, and wins wherever its result is what we need.
// - It speaks only strings. A browser copies a string into the DOM's own form for `TextEncoder`,
//   which costs as much as the portable encoder in Chromium and Firefox, and five times as much in
//   WebKit. So browsers encode to bytes with the portable engine.
// - WebAssembly is never a default: under a strict content security policy even a caught attempt to
//   compile sends a violation report.

import type { Decoding, Encoding } from "./engine.js";
import { nativeDecoding } from "./native-decoding.js";
import { nativeEncoding } from "./native-encoding.js";
import { portableDecoding } from "./portable-decoding.js";
import { portableEncoding } from "./portable-encoding.js";

export function defaultEncoding(output: "bytes" | "string"): Encoding {
  // Pages and every kind of web worker have IndexedDB. Node, Deno, Bun and workerd do not.
  const paysForTextEncoder = output === "bytes" && "indexedDB" in globalThis;
  return (!paysForTextEncoder && nativeEncoding()) || portableEncoding;
}

export function defaultDecoding(): Decoding {
  return nativeDecoding() ?? portableDecoding;
}
