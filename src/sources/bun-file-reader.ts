// Bun's files are Blobs that open their path anew for each slice, and never notice a change.

import { hasMethod } from "./source.js";
import { DONE, fileChanged, type SourceReader } from "./source-reader.js";
import { readStream } from "./stream-reader.js";

interface FileStatus {
  readonly size: number;
  readonly mtimeMs: number;
  isFile?(): boolean;
}

interface LiveFile extends Blob {
  stat(): Promise<FileStatus | undefined>;
}

export function isLiveFile(blob: Blob): blob is LiveFile {
  // In Bun every Blob has these methods, but only a file's has a path.
  return hasMethod(blob, "stat") && (blob as { name?: unknown }).name !== undefined;
}

/** One stream is one opening of the file, to its real end. A change on the way is an error. */
export function readLiveFile(file: LiveFile, inSlices: () => SourceReader): SourceReader {
  let status: FileStatus | undefined;
  let reader: SourceReader | undefined;
  let isCancelled = false;
  return {
    async read(): ReturnType<SourceReader["read"]> {
      if (!reader) {
        status = await file.stat();
        if (isCancelled) return DONE;
        reader = status ? readStream(file.stream()) : inSlices();
      }
      const result = await reader.read();
      if (result.done && status?.isFile?.() && status.size > 0)
        checkUnchanged(status, await file.stat());
      return result;
    },
    cancel(reason: unknown): void {
      isCancelled = true;
      reader?.cancel(reason);
    },
  };
}

function checkUnchanged(before: FileStatus, after: FileStatus | undefined): void {
  if (before.size === after?.size && before.mtimeMs === after.mtimeMs) return;
  throw fileChanged();
}
