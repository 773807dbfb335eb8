// The base64 methods of `Uint8Array` are new, and some versions get edge cases wrong. Polyfills of
// them are many times slower than our own code. So each method is checked before its first use.
//
// Needed in: Safari 18.2 to 26.1, Bun 1.1, Chrome 140 to 143, Deno 2.5, Node 25, and with core-js.
// If that changes: a method that passes its check is used.
// Noticed by: test/conformance/engines/faulty-methods.js, and `npm run test:older`

import { attempt } from "../utils/ignore.js";

/** TypeScript's oldest supported library lacks these methods. */
export interface Base64Array extends Uint8Array {
  toBase64(options?: { alphabet: string }): string;
  setFromBase64(text: string, options?: { alphabet: string | undefined }): { written: number };
}

export interface Base64ArrayConstructor extends Uint8ArrayConstructor {
  fromBase64(text: string): ReturnType<Uint8Array["slice"]>;
}

type Check = (method: unknown) => boolean;

/** core-js imitates the text `[native code]`, but a built-in method never has a `prototype`. */
function isBuiltIn(method: unknown): boolean {
  return /\[native code]/.test(String(method)) && !("prototype" in (method as object));
}

/** A polyfill may replace a method at any time, so the check is repeated if the method changes. */
function checkOnce(givesKnownAnswers: () => boolean): Check {
  let checked: unknown;
  let verdict = false;
  return (method: unknown): boolean => {
    if (method !== checked) {
      checked = method;
      verdict = isBuiltIn(method) && !!attempt(givesKnownAnswers);
    }
    return verdict;
  };
}

/**
 * These starts are all invalid: a leftover character, text after padding, and two characters that a
 * careless decoder takes for symbols. Safari 18 drops the leftover, which shifts every later byte.
 */
const BAD_STARTS: readonly string[] = ["Q", "QQ==", "QUJ\x7f", "QUJ\u0144"];

function decodesRightly(countBytes: (text: string) => number): boolean {
  // Vector code needs 64 characters to start.
  const countAfter = (start: string): number | undefined =>
    attempt(() => countBytes(start + "QUJD".repeat(16)));
  return countAfter("Q Q\n") === 49 && BAD_STARTS.every((start) => countAfter(start) === undefined);
}

const checkToBase64: Check = /* @__PURE__ */ checkOnce((): boolean => {
  // V8 has refused views on a resizable buffer.
  const resizable: ArrayBuffer = Reflect.construct(ArrayBuffer, [1, { maxByteLength: 2 }]);
  return (new Uint8Array(resizable) as Uint8Array as Base64Array).toBase64() === "AA==";
});

const checkSetFromBase64: Check = /* @__PURE__ */ checkOnce(() =>
  decodesRightly(
    (text) => (new Uint8Array(64) as Uint8Array as Base64Array).setFromBase64(text).written,
  ),
);

const checkFromBase64: Check = /* @__PURE__ */ checkOnce(() =>
  decodesRightly((text) => (Uint8Array as Base64ArrayConstructor).fromBase64(text).length),
);

export function canUseToBase64(): boolean {
  return checkToBase64((Uint8Array.prototype as Base64Array).toBase64);
}

export function canUseSetFromBase64(): boolean {
  return checkSetFromBase64((Uint8Array.prototype as Base64Array).setFromBase64);
}

export function canUseFromBase64(): boolean {
  return checkFromBase64((Uint8Array as Base64ArrayConstructor).fromBase64);
}
