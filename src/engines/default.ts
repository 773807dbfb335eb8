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
import type { Dialect } from "./dialect.js";
import type { BulkDecoder, BulkEncoder } from "./engine.js";
import { nativeDecoder } from "./native-decoder.js";
import { nativeEncoder } from "./native-encoder.js";
import { portableDecoder } from "./portable-decoder.js";
import { portableEncoder } from "./portable-encoder.js";

export function convertsTextCheaply(): boolean {
  return !isBrowser() && !!globalThis.TextEncoder;
}

export function defaultEncoder(output: "bytes" | "string"): BulkEncoder {
  return output === "string" || convertsTextCheaply() ? nativeEncoder : portableEncoder;
}

function decodeInFirefox(text: Chunk, dialect: Dialect, target: Uint8Array): number {
  return (typeof text === "string" ? nativeDecoder : portableDecoder)(text, dialect, target);
}

export function defaultDecoder(): BulkDecoder {
  return isFirefox() ? decodeInFirefox : nativeDecoder;
}
