// What counts as a source.

import { type Input, isBinary, toChunk } from "../chunks/chunk.js";
import { encodeUtf8 } from "../chunks/utf8.js";
import { hasMethod, tagOf } from "../utils/shapes.js";

/** Anything that the package can read from start to end. Node streams count as async iterables. */
export type Source = ReadableStream<Input> | Blob | AsyncIterable<Input> | Input;

export function isBlob(value: unknown): value is Blob {
  // A tag takes long to read, which shows in a body of many small sources.
  if (ArrayBuffer.isView(value)) return false;
  return (
    (typeof Blob === "function" && value instanceof Blob) || /^(Blob|File)$/.test(tagOf(value))
  );
}

export function isStream(value: unknown): value is ReadableStream<Input> {
  return hasMethod(value, "getReader");
}

/** Whether reading uses the source up. */
export function isSingleUse(value: unknown): value is ReadableStream<Input> | AsyncIterable<Input> {
  return isStream(value) || hasMethod(value, Symbol.asyncIterator);
}

export function isSource(value: unknown): value is Source {
  return typeof value === "string" || isBlob(value) || isBinary(value) || isSingleUse(value);
}

/** The length in bytes, where the source claims one. Bun's pipes have a size of `Infinity`. */
export function sizeOf(source: Source): number | undefined {
  if (isBlob(source)) return Number.isFinite(source.size) ? source.size : undefined;
  if (isSingleUse(source)) return undefined;
  return (typeof source === "string" ? encodeUtf8(source) : toChunk(source)).length;
}

/**
 * For a common mistake, such as a `Response` in place of its body: what it is, and how to fix it.
 */
export function remedyFor(value: unknown): string | undefined {
  if (hasMethod(value, "then")) return "a promise: await it";
  if (hasMethod(value, "arrayBuffer") && "bodyUsed" in (value as object)) {
    return "a Response, a Request or a similar object: pass its .body";
  }
  if (hasMethod(value, "readableWebStream")) return "a file handle: pass its .createReadStream()";
  if (hasMethod(value, "getFile")) return "a file handle: pass await handle.getFile()";
  if (hasMethod(value, "read") && hasMethod(value, "releaseLock")) {
    return "a stream's reader: call its releaseLock(), and pass the stream";
  }
  if (hasMethod(value, "throw") && hasMethod(value, Symbol.iterator)) {
    return "a synchronous generator: make it an async generator";
  }
  if (hasReadableSide(value))
    return "a TransformStream, a file or a similar object: pass its .readable";
  // By their methods, `Headers` and `URLSearchParams` would pass for one.
  return tagOf(value) === "FormData"
    ? "a FormData: pass its entries, as in form.get(name)"
    : undefined;
}

/** An own, enumerable `readable` is a member like any other, which JSON would write. */
function hasReadableSide(value: unknown): boolean {
  const object = Object(value) as { readable?: unknown };
  return (
    !Object.prototype.propertyIsEnumerable.call(object, "readable") && isStream(object.readable)
  );
}

export function checkSource(name: string, value: unknown): Source {
  if (isSource(value)) return value;
  const kinds = "a ReadableStream, a Blob, an async iterable, a buffer, a view or a string";
  throw new TypeError(`${name} is ${remedyFor(value) ?? `${tagOf(value)}: pass ${kinds}`}`);
}
