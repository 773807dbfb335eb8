// Jest's jsdom and React Native lack some of these. They are looked up on use, never on import.

type Name = "TransformStream" | "ReadableStream" | "TextEncoder" | "TextDecoder";

export function missingGlobal(name: Name): TypeError {
  return new TypeError(`${name} is missing: load a polyfill before base64-web-streams`);
}

export function requireGlobal<Needed extends Name>(name: Needed): (typeof globalThis)[Needed] {
  if (globalThis[name]) return globalThis[name];
  throw missingGlobal(name);
}
