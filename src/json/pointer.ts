import { blocksOf } from "../chunks/blocks.js";

/** A JSON Pointer (RFC 6901), such as `"/files/0/content"`. */
export type Pointer = string;

/** One step of a pointer. `ANY` matches every key and index. */
export type Segment = string | typeof ANY;
export const ANY: unique symbol = /* @__PURE__ */ Symbol();

export interface Pattern {
  readonly pointer: Pointer;
  readonly segments: readonly Segment[];
}

export type Key = string | number;

/** Where a value stands: its key or index in a container. The document itself is at `undefined`. */
export type Place =
  { readonly parent: Place; readonly key: Key; pointer: Pointer | undefined } | undefined;

export function exactPattern(pointer: Pointer): Pattern {
  if (typeof pointer !== "string" || /^[^/]|~(?![01])/.test(pointer)) {
    throw new TypeError(
      `${JSON.stringify(pointer)} is not a JSON Pointer. Put "/" before each key, as in ` +
        '"/files/0/content", and within a key write "~" as "~0" and "/" as "~1"',
    );
  }
  const keys = pointer.split("/").slice(1);
  return { pointer, segments: keys.map((key) => key.replaceAll("~1", "/").replaceAll("~0", "~")) };
}

export function wildcardPattern(pointer: Pointer): Pattern {
  const { segments } = exactPattern(pointer);
  return { pointer, segments: segments.map((key) => (key === "*" ? ANY : key)) };
}

/** The result is cached, so that a long key is escaped only once for all the fields below it. */
export function pointerOf(place: Place): Pointer {
  if (!place) return "";
  place.pointer ??= `${pointerOf(place.parent)}/${escapeKey(String(place.key))}`;
  return place.pointer;
}

/** Quotes and shortens a pointer, because a wildcard may have matched a key of any length. */
export function quotePointer(pointer: Pointer): string {
  return JSON.stringify(pointer.replace(/([^/]{40})[^/]+/g, "$1…").replace(/^(.{200}).+/s, "$1…"));
}

/** This avoids `replaceAll`, which would take 60 MB for a key of a million slashes. */
export function escapeKey(key: string): string {
  if (!/[~/]/.test(key)) return key;
  return blocksOf(key)
    .map((block) => block.split("~").join("~0").split("/").join("~1"))
    .join("");
}
