// Runtimes are told apart only where no test of a capability shows the difference.

/** Only SpiderMonkey has `InternalError`. */
export function isFirefox(): boolean {
  return "InternalError" in globalThis;
}

/** Pages and every kind of web worker have IndexedDB. Node, Deno, Bun and workerd do not. */
export function isBrowser(): boolean {
  return "indexedDB" in globalThis;
}

/** Only JavaScriptCore gives an error a `line`. Every browser on iOS is WebKit, whatever its name. */
export function isWebKit(): boolean {
  return isBrowser() && "line" in new Error();
}
