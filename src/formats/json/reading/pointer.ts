/** A JSON Pointer (RFC 6901), such as `"/files/0/content"`. */
export type Pointer = string;

/** One step of a pointer. `ANY` matches every key and index. */
export type Segment = string | typeof ANY;
export const ANY: unique symbol = /* @__PURE__ */ Symbol();

export function parsePointer(pointer: Pointer): string[] {
  if (typeof pointer !== "string" || /^[^/]|~(?![01])/.test(pointer)) {
    throw new TypeError(
      `${JSON.stringify(pointer)} is not a JSON Pointer. Put "/" before each key, as in ` +
        '"/files/0/content", and within a key write "~" as "~0" and "/" as "~1"',
    );
  }
  return pointer
    .split("/")
    .slice(1)
    .map((segment) => segment.replaceAll("~1", "/").replaceAll("~0", "~"));
}

export function extendPointer(pointer: Pointer, key: string): Pointer {
  return `${pointer}/${/[~/]/.test(key) ? key.replaceAll("~", "~0").replaceAll("/", "~1") : key}`;
}

export interface Pattern {
  readonly pointer: Pointer;
  readonly segments: readonly Segment[];
}

export function wildcardPattern(pointer: Pointer): Pattern {
  return { pointer, segments: parsePointer(pointer).map((key) => (key === "*" ? ANY : key)) };
}

/** The patterns that lead to or through `key`, in a container `depth` levels down. */
export function patternsThrough(
  patterns: readonly Pattern[],
  depth: number,
  key: string,
): Pattern[] {
  return patterns.filter(({ segments }) => segments[depth] === ANY || segments[depth] === key);
}
