import type { Bytes } from "../chunks/chunk.js";
import { FirefoxFileCheck } from "../platform/firefox-file.js";
import { fileChanged, type SourceReader } from "./source-reader.js";

/** `open` must open the file only once. Otherwise we could read parts of two versions of it. */
export function readFirefoxBlob(blob: Blob, open: (blob: Blob) => SourceReader): SourceReader {
  const check = new FirefoxFileCheck(blob);
  let reader: SourceReader | undefined;
  return {
    async read(): ReturnType<SourceReader["read"]> {
      try {
        reader ??= open(blob);
        const result = await reader.read();
        if (result.done ? await check.isUnchanged() : check.accepts(result.value as Bytes))
          return result;
      } catch {
        // Firefox gives an `AbortError` for a missing file, which would look like
        // the user's cancel.
      }
      throw fileChanged();
    },
    cancel: (reason: unknown): void => reader?.cancel(reason),
  };
}
