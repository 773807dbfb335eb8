import { BLOCK_SIZE } from "../../chunks/blocks.js";
import { isLiveFile, readLiveFile } from "./file-reader.js";
import { DONE, type SourceReader } from "./reader.js";
import { hasMethod, sizeOf } from "./source.js";
import { readStream } from "./stream-reader.js";

/** Each slice is a round trip to the browser's storage, so it takes several blocks. */
const SLICE_SIZE = 8 * BLOCK_SIZE;

export function readBlob(blob: Blob): SourceReader {
  return isLiveFile(blob) ? readLiveFile(blob, () => readSlices(blob)) : readSlices(blob);
}

/** `stream()` can give the whole Blob as one chunk, or never let a page draw. */
function readSlices(blob: Blob): SourceReader {
  let start = 0;
  let whole: SourceReader | undefined;
  let isCancelled = false;
  return {
    async read(): ReturnType<SourceReader["read"]> {
      if (start === 0 && !whole && !(await endsAtSize(blob)) && !isCancelled) {
        whole = readStream(blob.stream());
      }
      if (whole) return whole.read();
      if (start >= blob.size) return DONE;
      start += SLICE_SIZE;
      return { value: await contentOf(blob.slice(start - SLICE_SIZE, start)) };
    },
    cancel(reason: unknown): void {
      isCancelled = true;
      whole?.cancel(reason);
    },
  };
}

function contentOf(blob: Blob): Promise<ArrayBuffer> {
  if (hasMethod(blob, "arrayBuffer")) return blob.arrayBuffer();
  // jsdom's Blobs have only this way.
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = (): void => resolve(reader.result as ArrayBuffer);
    reader.onerror = (): void => reject(reader.error);
    reader.readAsArrayBuffer(blob);
  });
}

/** Slices stop at `size`. Where that may be wrong, only `stream()` finds the end, or the error. */
async function endsAtSize(blob: Blob): Promise<boolean> {
  if (!hasMethod(blob, "stream")) return true;
  // A missing file has a size of 0, and so do some that are not empty.
  if (!sizeOf(blob)) return false;
  // Node's Blobs, known by this key, give a file's size modulo 2^32. Joining them copies nothing.
  const isNodes = Object.getOwnPropertySymbols(blob).some((key) => key.description === "kHandle");
  if (!isNodes) return true;
  const marker = `end ${Math.random()}`;
  const marked = new (blob.slice(0, 0).constructor as typeof Blob)([blob, marker]);
  return (await marked.slice(blob.size).text()) === marker;
}
