import type { Bytes } from "../../../chunks/chunk.js";
import { encodedLength } from "../../../codec/encoding/encode.js";
import { checkReadOptions, progressCounter, type ReadOptions } from "../../../streams/progress.js";
import { readBlocks } from "../../../streams/sources/open.js";
import type { SourceReader } from "../../../streams/sources/reader.js";
import type { Source } from "../../../streams/sources/source.js";
import { readStream } from "../../../streams/sources/stream-reader.js";
import { streamFrom } from "../../../streams/stream-from.js";
import { Base64Field } from "./base64-field.js";
import { writeParts } from "./parts.js";
import { type Part, serialize } from "./serialize.js";
import { Sources } from "./sources.js";

/** What `jsonBody` returns. */
export interface JsonBody {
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

function lengthOf(part: Part): number | undefined {
  if (!(part instanceof Base64Field)) return part.length;
  return part.size === undefined ? undefined : encodedLength(part.size, part.options);
}

async function blobOf(stream: ReadableStream<Bytes>): Promise<Blob> {
  const type = "application/json";
  // A `Response` lets a browser move the body to disk. A polyfill's may take a stream for a string.
  if (globalThis.Response && "body" in Response.prototype) {
    return new Response(stream, { headers: { "Content-Type": type } }).blob();
  }
  const parts: Bytes[] = [];
  for await (const block of readBlocks(readStream(stream))) parts.push(block as Bytes);
  return new Blob(parts, { type });
}

/** Clients turn a body that they do not know into JSON or a string, and send that. */
function refuseConversion(): never {
  throw new TypeError(
    "A jsonBody cannot be sent as it is: pass await body.blob(), or body.stream()",
  );
}

/**
 * A request body that holds what `JSON.stringify` would write, with every `Blob`, stream, async
 * iterable, buffer or view in `value` as a base64 string. The sources are read only as the body is.
 * A body with a stream or an iterable in it can be read once, and any other again and again.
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
export function jsonBody(value: unknown, options: ReadOptions = {}): JsonBody {
  const checked = checkReadOptions(options);
  const { signal } = checked;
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
    let reader: SourceReader | undefined;
    const chunks = writeParts(parts, {
      open(source: Source): SourceReader {
        reader = sources.open(source);
        return reader;
      },
      onRead: progressCounter(checked, total),
    });
    return streamFrom(chunks, signal, (reason: unknown): void => {
      reader?.cancel(reason);
      sources.release(reason);
      onFailure?.(reason);
    });
  };

  const body: JsonBody = {
    size: sum(parts.map(lengthOf)),
    stream: (): ReadableStream<Bytes> => open(),
    // Chromium's `Response` hides why a stream failed, so we listen for that ourselves.
    blob: (): Promise<Blob> =>
      new Promise((resolve, reject) => void blobOf(open(reject)).then(resolve, reject)),
  };
  // These are enumerable, because axios copies an object before it converts it.
  return Object.assign(body, { toJSON: refuseConversion, toString: refuseConversion });
}
