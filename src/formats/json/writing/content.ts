import type { Bytes } from "../../../chunks/chunk.js";
import { encodedLength } from "../../../codec/encoding/encode.js";
import { progressCounter, type ReadOptions } from "../../../streams/progress.js";
import { readBlocks } from "../../../streams/sources/open.js";
import { readStream } from "../../../streams/sources/stream-reader.js";
import { streamFrom } from "../../../streams/stream-from.js";
import { Base64Field } from "./base64-field.js";
import { writeParts } from "./parts.js";
import type { Part } from "./serialize.js";
import { Sources } from "./sources.js";

export const JSON_TYPE = "application/json";

/** How one reading of a body is steered and watched. */
export interface Watch {
  readonly signal?: AbortSignal | undefined;
  /** Hears of each chunk as it is taken. */
  onChunk?(length: number): void;
  onEnd?(): void;
  /** Hears why the body could not be made. Many readers hide that behind an error of their own. */
  onFailure?(reason: unknown): void;
}

/** The bytes of a body, made from its parts each time that they are asked for. */
export class Content {
  readonly size: number | undefined;
  readonly signal: AbortSignal | undefined;
  readonly #parts: Part[];
  readonly #options: ReadOptions;
  readonly #total: number | undefined;
  readonly #sources: Sources;
  readonly #releaseUnread = (): void => this.#sources.release(this.signal?.reason);

  constructor(parts: Part[], options: ReadOptions = {}) {
    const fields = parts.filter((part) => part instanceof Base64Field);
    this.size = sum(parts.map(lengthOf));
    this.signal = options.signal;
    this.#parts = parts;
    this.#options = options;
    this.#total = sum(fields.map(({ size }) => size));
    this.#sources = new Sources(fields.map(({ source }) => source));
    // Streams are released by an abort even if nobody has begun to read the body.
    if (this.signal?.aborted) this.#releaseUnread();
    else if (this.#sources.hasStreams) this.signal?.addEventListener("abort", this.#releaseUnread);
  }

  stream(watch: Watch = {}): ReadableStream<Bytes> {
    // An abort has released the sources already, and its reason is the one to give.
    const claim = (this.signal?.aborted ? new Sources([]) : this.#sources).claim();
    this.signal?.removeEventListener("abort", this.#releaseUnread);
    const chunks = writeParts(this.#parts, claim, progressCounter(this.#options, this.#total));
    return streamFrom(watched(chunks, watch), watch.signal ?? this.signal, (reason: unknown) =>
      claim.release(reason),
    );
  }

  async blob(signal = this.signal): Promise<Blob> {
    let failure: { reason: unknown } | undefined;
    const onFailure = (reason: unknown): void => {
      failure = { reason };
    };
    const stream = this.stream({ signal, onFailure });
    try {
      return await blobOf(stream);
    } catch (cause) {
      if (signal?.aborted) throw signal.reason;
      throw failure ? failure.reason : cannotStore(cause);
    }
  }
}

async function* watched(chunks: AsyncIterable<Bytes>, watch: Watch): AsyncGenerator<Bytes, void> {
  try {
    for await (const chunk of chunks) {
      watch.onChunk?.(chunk.length);
      yield chunk;
    }
    watch.onEnd?.();
  } catch (reason) {
    watch.onFailure?.(reason);
    throw reason;
  }
}

function sum(counts: (number | undefined)[]): number | undefined {
  return counts.includes(undefined)
    ? undefined
    : (counts as number[]).reduce((total, count) => total + count, 0);
}

function lengthOf(part: Part): number | undefined {
  if (!(part instanceof Base64Field)) return part.length;
  return part.size === undefined ? undefined : encodedLength(part.size, part.options);
}

async function blobOf(stream: ReadableStream<Bytes>): Promise<Blob> {
  // A `Response` lets a browser move the body to disk. A polyfill's may take a stream for a string.
  if (globalThis.Response && "body" in Response.prototype) {
    return new Response(stream, { headers: { "Content-Type": JSON_TYPE } }).blob();
  }
  const parts: Bytes[] = [];
  for await (const block of readBlocks(readStream(stream))) parts.push(block as Bytes);
  return new Blob(parts, { type: JSON_TYPE });
}

/** Chromium says only "Failed to fetch". */
function cannotStore(cause: unknown): TypeError {
  const problem = "There is no room to store the whole body";
  const advice = "A private window keeps it in memory: use an ordinary one, or send less at a time";
  return new TypeError(`${problem}. ${advice}`, { cause });
}
