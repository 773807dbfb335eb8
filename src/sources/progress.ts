import { checkSignal } from "../utils/abort.js";
import { checkCallback, checkOptions } from "../utils/arguments.js";

export interface Progress {
  /** The bytes read so far. Strings count as UTF-8. */
  loaded: number;
  /** `undefined` unless the size of every source is known. */
  total: number | undefined;
}

/** The options of `streamOf` and `jsonBody`. */
export interface ReadOptions {
  /** Called as the sources are read. */
  onProgress?: ((progress: Progress) => void) | undefined;
  /** An abort fails the stream with the signal's reason, and cancels the sources. */
  signal?: AbortSignal | undefined;
}

export function checkReadOptions(options: ReadOptions): ReadOptions {
  checkOptions(options);
  const { onProgress, signal } = options;
  checkCallback("onProgress", onProgress);
  return { onProgress, signal: checkSignal(signal) };
}

/** Returns the function to call with the length of each read. */
export function progressCounter(
  { onProgress, signal }: ReadOptions,
  total: number | undefined,
): (count: number) => void {
  let loaded = 0;
  return (count: number): void => {
    loaded += count;
    // A Blob's size can be wrong.
    if (total !== undefined && loaded > total) total = undefined;
    if (count > 0 && !signal?.aborted) onProgress?.({ loaded, total });
  };
}
