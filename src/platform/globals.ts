// Some environments lack these globals. They are looked up on use, never on import.
//
// Needed in: Jest's jsdom and React Native.
// If that changes: nothing: a global that exists is used.
// Noticed by: test/package/tarball.test.js

type Name = "TransformStream" | "ReadableStream" | "TextEncoder" | "TextDecoder";

export function missingGlobal(name: Name): TypeError {
  return new TypeError(`${name} is missing: load a polyfill before base64-web-streams`);
}

export function requireGlobal<Needed extends Name>(name: Needed): (typeof globalThis)[Needed] {
  if (globalThis[name]) return globalThis[name];
  throw missingGlobal(name);
}
