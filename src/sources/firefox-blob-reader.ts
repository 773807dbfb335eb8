import type { Bytes } from "../chunks/chunk.js";
import { FirefoxFileCheck } from "../platform/firefox-file.js";
import { fileChanged, type SourceReader } from "./source-reader.js";

/** `open` must open the file only once, so that a file that replaces it has no effect. */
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
        // For a file that is gone Firefox gives an `AbortError`, which looks like the user's
        // cancel.
      }
      throw fileChanged();
    },
    cancel: (reason: unknown): void => reader?.cancel(reason),
  };
}
