import { blocksOf } from "../../chunks/blocks.js";
import { type Chunk, toChunk } from "../../chunks/chunk.js";
import { readBlob } from "./blob-reader.js";
import { readIterable } from "./iterable-reader.js";
import { ignore, type SourceReader } from "./reader.js";
import { isBlob, isSingleUse, isStream, type Source } from "./source.js";
import { readStream } from "./stream-reader.js";

export function openSource(source: Source): SourceReader {
  if (isStream(source)) return readStream(source);
  if (isBlob(source)) return readBlob(source);
  if (isSingleUse(source)) return readIterable(source);
  const once = [source].values();
  return { read: async (): ReturnType<SourceReader["read"]> => once.next(), cancel: ignore };
}

/** The source's chunks, checked, and cut to at most `size`. */
export async function* readBlocks(
  reader: SourceReader,
  size?: number,
): AsyncGenerator<Chunk, void> {
  for (let read = await reader.read(); !read.done; read = await reader.read()) {
    for (const block of blocksOf(toChunk(read.value), size)) yield block;
  }
}

/** Cancels a source that will not be read. One that somebody else is reading is left alone. */
export function discardSource(source: Source, reason: unknown): void {
  try {
    openSource(source).cancel(reason);
  } catch {}
}
