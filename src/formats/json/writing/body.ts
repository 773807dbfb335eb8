import { blocksOf } from "../../../chunks/blocks.js";
import { type Bytes, copyOf, toChunk } from "../../../chunks/chunk.js";
import { Utf8Joiner } from "../../../chunks/utf8-joiner.js";
import { encodedLength } from "../../../codec/encoding/encode.js";
import { EncoderCore } from "../../../codec/encoding/encoder-core.js";
import { checkOptions } from "../../../codec/options.js";
import { Sources } from "../../../streams/sources.js";
import { streamFrom } from "../../../streams/stream-from.js";
import { Base64Field } from "./base64-field.js";
import { type Part, serialize } from "./serialize.js";

interface BodyOptions {
  /** Counts the bytes read from the sources. `total` is known when all their sizes are. */
  onProgress?: ((progress: { loaded: number; total: number | undefined }) => void) | undefined;
  /** Fails the body with the signal's reason, and cancels its sources. */
  signal?: AbortSignal | undefined;
}

interface JsonBody {
  /** The exact length in bytes, unless a stream has no declared size. */
  readonly size: number | undefined;
  /** For servers and Workers. Browsers cannot reliably send a stream. */
  stream(): ReadableStream<Bytes>;
  /** For browsers, which then store the whole body. Its type is `application/json`. */
  blob(): Promise<Blob>;
}

function sum(counts: (number | undefined)[]): number | undefined {
  return counts.includes(undefined)
    ? undefined
    : (counts as number[]).reduce((total, count) => total + count, 0);
}

function sizeOf(part: Part): number | undefined {
  if (!(part instanceof Base64Field)) return part.length;
  return part.size === undefined ? undefined : encodedLength(part.size, part.options);
}

async function* writeField(
  { source, options, size }: Base64Field,
  sources: Sources,
  onRead: (count: number) => void,
): AsyncGenerator<Bytes, void> {
  const encoder = new EncoderCore<"bytes">(options);
  const joiner = new Utf8Joiner();
  let loaded = 0;
  const wrongSize = (actual: string): RangeError =>
    new RangeError(`A source whose size was given as ${size} has ${actual} bytes`);
  const counted = (bytes: Uint8Array): Uint8Array => {
    loaded += bytes.length;
    if (size !== undefined && loaded > size) throw wrongSize(`at least ${loaded}`);
    if (bytes.length > 0) onRead(bytes.length);
    return bytes;
  };
  for await (const input of sources.read(source)) {
    for (const block of blocksOf(toChunk(input))) yield encoder.push(counted(joiner.push(block)));
  }
  const rest = encoder.finish(counted(joiner.finish()));
  if (size !== undefined && loaded < size) throw wrongSize(String(loaded));
  yield rest;
}

async function* writeParts(
  parts: Part[],
  sources: Sources,
  onRead: (count: number) => void,
): AsyncGenerator<Bytes, void> {
  for (const part of parts) {
    if (part instanceof Base64Field) yield* writeField(part, sources, onRead);
    // Copies, because the reader may keep or transfer them, and the body may be read again.
    else for (const block of blocksOf(part)) yield copyOf(block);
  }
}

/**
 * A request body that holds what `JSON.stringify` would write, with every `Blob`, `ReadableStream`,
 * buffer or view in `value` as a base64 string. The sources are read only as the body is. A body
 * with a stream in it can be read once, and any other again and again.
 *
 * @example
 * ```ts
 * import { jsonBody } from "base64-web-streams/json";
 *
 * const body = jsonBody({ name: "fruit.txt", content: new Blob(["kiwi"]) });
 * body.size; // => 41
 * await (await body.blob()).text(); // => '{"name":"fruit.txt","content":"a2l3aQ=="}'
 * ```
 */
export function jsonBody(value: unknown, options: BodyOptions = {}): JsonBody {
  checkOptions(options);
  const { onProgress, signal } = options;
  if (onProgress !== undefined && typeof onProgress !== "function") {
    throw new TypeError("onProgress must be a function");
  }
  if (signal !== undefined && typeof signal?.throwIfAborted !== "function") {
    throw new TypeError("signal must be an AbortSignal");
  }
  const parts = serialize(value);
  const fields = parts.filter((part) => part instanceof Base64Field);
  const total = sum(fields.map(({ size }) => size));
  const sources = new Sources(fields.map(({ source }) => source));

  // Streams are released by an abort even if nobody has begun to read the body.
  const releaseUnread = (): void => sources.release(signal?.reason);
  if (signal?.aborted) releaseUnread();
  else if (sources.hasStreams) signal?.addEventListener("abort", releaseUnread);

  const open = (onFailure?: (reason: unknown) => void): ReadableStream<Bytes> => {
    if (!signal?.aborted) sources.claim();
    signal?.removeEventListener("abort", releaseUnread);
    let loaded = 0;
    const chunks = writeParts(parts, sources, (count: number): void => {
      loaded += count;
      if (!signal?.aborted) onProgress?.({ loaded, total });
    });
    return streamFrom(chunks, signal, (reason: unknown): void => {
      sources.release(reason);
      onFailure?.(reason);
    });
  };

  return {
    size: sum(parts.map(sizeOf)),
    stream: (): ReadableStream<Bytes> => open(),
    // A `Response` lets a browser move the body to disk, but Chromium's hides why a stream failed.
    blob: (): Promise<Blob> =>
      new Promise((resolve, reject) => {
        const headers = { "Content-Type": "application/json" };
        new Response(open(reject), { headers }).blob().then(resolve, reject);
      }),
  };
}
