// Runtimes are told apart only where no test of a capability shows the difference.
//
// Needed in: every runtime.
// If that changes: a runtime that is not recognised gets the standard way, without its workarounds.
// Noticed by: the tests named in the other files of this folder, and `npm run bench`

/** Only SpiderMonkey has `InternalError`. */
export function isFirefox(): boolean {
  return "InternalError" in globalThis;
}

/** Pages and every kind of web worker have IndexedDB. Node, Deno, Bun and workerd do not. */
export function isBrowser(): boolean {
  return "indexedDB" in globalThis;
}

/**
 * Only JavaScriptCore gives an error a `line`. Every browser on iOS is WebKit, whatever its name.
 */
export function isWebKit(): boolean {
  return isBrowser() && "line" in new Error();
}

export function isWorker(): boolean {
  return "FixedLengthStream" in globalThis;
}

export function isDeno(): boolean {
  return "Deno" in globalThis;
}

interface NodeGlobals {
  process?: { versions?: { undici?: string } };
}

/** The major version of Node's `fetch`, or `NaN` in other runtimes. */
export function undiciVersion(): number {
  return Number.parseInt((globalThis as NodeGlobals).process?.versions?.undici ?? "", 10);
}
