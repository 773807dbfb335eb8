import { BLOCK_SIZE } from "../chunks/blocks.js";
import type { Bytes, Chunk } from "../chunks/chunk.js";
import { Utf8Joiner } from "../chunks/utf8-joiner.js";
import { openSource, readBlocks } from "./open.js";
import { checkReadOptions, progressCounter, type ReadOptions } from "./progress.js";
import { checkSource, type FileLike, type Source, sizeOf } from "./source.js";
import { streamFrom } from "./stream-from.js";

/** As many whole blocks as fit in 1 MiB. */
const BLOCKS_PER_CHUNK = 11;

/** Strings stay strings. Chunks of type `any`, as in Node's and Workers' types, count as bytes. */
type Emitted<Item> = 0 extends 1 & Item ? Bytes : Item extends string ? string : Bytes;

/** The type of the chunks that `streamOf` gives for a source. */
export type SourceChunk<Given> =
  Given extends ReadableStream<infer Item>
    ? Emitted<Item>
    : Emitted<Given extends AsyncIterable<infer Item> ? Item : Given>;

/**
 * Turns a Blob, a buffer, a Node stream or any other source into a `ReadableStream`. Its chunks
 * have a size that is cheap to convert: never empty, and never over 1 MiB. The source is read only
 * on demand. `null`, as in a response with no body, gives an empty stream.
 *
 * @example
 * ```ts
 * import { Base64EncoderStream, streamOf } from "base64-web-streams";
 *
 * const encoded = streamOf(new Blob(["kiwi"])).pipeThrough(new Base64EncoderStream());
 * await new Response(encoded).text(); // => "a2l3aQ=="
 * ```
 */
export function streamOf<Given extends Source | FileLike | null>(
  source: Given,
  options: ReadOptions = {},
): ReadableStream<SourceChunk<Given>> {
  const checked = checkReadOptions(options);
  const given = source === null ? "" : checkSource("source", source);
  const reader = openSource(given);
  let chunks = readBlocks(reader, BLOCKS_PER_CHUNK * BLOCK_SIZE);
  if (checked.onProgress) chunks = counting(chunks, progressCounter(checked, sizeOf(given)));
  return streamFrom(chunks, checked.signal, reader.cancel) as ReadableStream<SourceChunk<Given>>;
}

async function* counting(
  chunks: AsyncIterable<Chunk>,
  onRead: (count: number) => void,
): AsyncGenerator<Chunk, void> {
  const joiner = new Utf8Joiner();
  for await (const chunk of chunks) {
    onRead(joiner.push(chunk).length);
    yield chunk;
  }
  onRead(joiner.finish().length);
}
