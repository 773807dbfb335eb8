import { BLOCK_SIZE } from "../chunks/blocks.js";
import { type Input, isBinary, tagOf } from "../chunks/chunk.js";

export type Source = Blob | ReadableStream<Input> | Exclude<Input, string>;

/** The tags also know the objects of other realms. */
export function isBlob(value: unknown): value is Blob {
  return value instanceof Blob || /^(Blob|File)$/.test(tagOf(value));
}

export function isStream(value: unknown): value is ReadableStream<Input> {
  return value instanceof ReadableStream || tagOf(value) === "ReadableStream";
}

export function isSource(value: unknown): value is Source {
  return isBinary(value) || isBlob(value) || isStream(value);
}

/** Each slice is a round trip to the browser's storage, so it takes several blocks. */
const BLOB_SLICE_SIZE = 8 * BLOCK_SIZE;

/** A stream that has been read to its end looks like an empty one, so we have to remember. */
const claimed: WeakSet<ReadableStream<Input>> = /* @__PURE__ */ new WeakSet();

const READ_TWICE = "A ReadableStream can be read only once. To send it again, use a Blob";

/** The sources of one body. It opens each when its turn comes, and can release them all. */
export class Sources {
  /** The streams that have not ended, with the reader of the one that is open. */
  readonly #streams = new Map<
    ReadableStream<Input>,
    ReadableStreamDefaultReader<Input> | undefined
  >();
  readonly #all: ReadableStream<Input>[];

  constructor(sources: Source[]) {
    this.#all = sources.filter(isStream);
    for (const stream of this.#all) this.#streams.set(stream, undefined);
    if (this.#streams.size < this.#all.length) throw new TypeError(READ_TWICE);
  }

  get hasStreams(): boolean {
    return this.#all.length > 0;
  }

  /** Starts a reading of the body. */
  claim(): void {
    if (this.#all.some((stream) => stream.locked || claimed.has(stream))) {
      throw new TypeError(READ_TWICE);
    }
    for (const stream of this.#all) claimed.add(stream);
  }

  async *read(source: Source): AsyncGenerator<Input> {
    if (isStream(source)) {
      const reader = source.getReader();
      this.#streams.set(source, reader);
      for (let read = await reader.read(); !read.done; read = await reader.read()) yield read.value;
      this.#streams.delete(source);
      reader.releaseLock();
    } else if (isBlob(source)) {
      // `stream()` would hand over the whole Blob as one chunk in Firefox and WebKit.
      for (let start = 0; start < source.size; start += BLOB_SLICE_SIZE) {
        yield await source.slice(start, start + BLOB_SLICE_SIZE).arrayBuffer();
      }
    } else {
      yield source;
    }
  }

  /** Cancels every stream, opened or not. It waits for none, so none can hold up the others. */
  release(reason: unknown): void {
    for (const [stream, reader] of this.#streams) {
      claimed.add(stream);
      (reader ?? stream).cancel(reason).catch(() => {});
      reader?.releaseLock();
    }
    this.#streams.clear();
  }
}
