import { hasMethod } from "./shapes.js";

export function checkSignal(signal: AbortSignal | undefined): AbortSignal | undefined {
  if (signal === undefined || hasMethod(signal, "addEventListener")) return signal;
  throw new TypeError("signal must be an AbortSignal");
}

/**
 * Calls `listener` when the signal aborts, or at once if it has. Returns the way to stop listening.
 */
export function onAbort(
  signal: AbortSignal | null | undefined,
  listener: (reason: unknown) => void,
): () => void {
  const abort = (): void => listener(signal?.reason);
  if (signal?.aborted) abort();
  else signal?.addEventListener("abort", abort);
  return (): void => signal?.removeEventListener("abort", abort);
}
