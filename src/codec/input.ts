import type { Chunk } from "../engines/engine.js";

/** Whatever the package reads: text, or bytes in any kind of buffer or view. */
export type Input = string | ArrayBufferLike | ArrayBufferView;

export type Bytes = Uint8Array<ArrayBuffer>;

export { BLOCK_SIZE, type Chunk } from "../engines/engine.js";

/** Unlike `instanceof`, the tag also knows the buffers of other realms. */
export function isBinary(value: unknown): value is Exclude<Input, string> {
  return ArrayBuffer.isView(value) || /^(Shared)?ArrayBuffer$/.test(tagOf(value));
}

export function tagOf(value: unknown): string {
  return Object.prototype.toString.call(value).slice(8, -1);
}

/** Checks a caller's input, and views it as text or bytes without a copy. */
export function toChunk(input: Input): Chunk {
  if (typeof input === "string" || input instanceof Uint8Array) return input;
  if (!isBinary(input)) {
    throw new TypeError(`Expected a string, buffer or view, not ${tagOf(input)}`);
  }
  const { buffer = input as ArrayBufferLike } = input as Partial<ArrayBufferView>;
  // A detached buffer is empty, and refuses new views.
  if (!buffer.byteLength) return "";
  return new Uint8Array(buffer, (input as ArrayBufferView).byteOffset, input.byteLength);
}

/** A part of a chunk, without a copy. */
export function slice<Kind extends Chunk>(chunk: Kind, start: number, end = chunk.length): Kind {
  if (start === 0 && end >= chunk.length) return chunk;
  return (typeof chunk === "string" ? chunk.slice(start, end) : chunk.subarray(start, end)) as Kind;
}

export function concatenate(
  first: ArrayLike<number>,
  second: Uint8Array,
  joined: Bytes = new Uint8Array(first.length + second.length),
): Bytes {
  joined.set(first);
  joined.set(second, first.length);
  return joined;
}
