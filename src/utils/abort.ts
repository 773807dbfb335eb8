import { hasMethod } from "./shapes.js";

export function checkSignal(signal: AbortSignal | undefined): AbortSignal | undefined {
  if (signal === undefined || hasMethod(signal, "addEventListener")) return signal;
  throw new TypeError("signal must be an AbortSignal");
}

/**
 * Calls `listener` when the signal aborts, or at once if it has. Returns a function
 * to stop listening.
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

/** Settles as the promise does, unless the signal aborts first. Then it rejects with its reason. */
export function unlessAborted<Result>(
  promise: Promise<Result>,
  signal: AbortSignal | null | undefined,
): Promise<Result> {
  return new Promise((resolve, reject) => {
    const stopListening = onAbort(signal, reject);
    promise.then(resolve, reject).then(stopListening);
  });
}
