// Firefox opens a file's path again for each slice, and never notices a change. A file that is gone
// gives an `AbortError`, which looks like the user's cancel.

import { type Bytes, copyOf } from "../chunks/chunk.js";
import { fileChanged, type SourceReader } from "./source-reader.js";

/** `open` must open the file only once, so that a file that replaces it has no effect. */
export function readFirefoxBlob(blob: Blob, open: (blob: Blob) => SourceReader): SourceReader {
  let reader: SourceReader | undefined;
  let firstChunk: Bytes = new Uint8Array(0);
  let length = 0;
  return {
    async read(): ReturnType<SourceReader["read"]> {
      try {
        reader ??= open(blob);
        const result = await reader.read();
        if (result.done && (await isUnchanged(blob, firstChunk, length))) return result;
        if (!result.done) {
          const chunk = result.value as Bytes;
          // A file that comes in one chunk needs no second look.
          if (length === 0 && chunk.length < blob.size) firstChunk = copyOf(chunk);
          length += chunk.length;
          // Some files that are not empty have a size of 0.
          if (length <= blob.size || blob.size === 0) return result;
        }
      } catch {
        // Firefox's own error does not say that the file is gone.
      }
      throw fileChanged();
    },
    cancel: (reason: unknown): void => reader?.cancel(reason),
  };
}

/** A file that is overwritten in place shows that only by its length, or by its start. */
async function isUnchanged(blob: Blob, firstChunk: Bytes, length: number): Promise<boolean> {
  if (length < blob.size) return false;
  if (firstChunk.length === 0) return true;
  const now = new Uint8Array(await blob.slice(0, firstChunk.length).arrayBuffer());
  return firstChunk.every((byte: number, index: number) => byte === now[index]);
}
