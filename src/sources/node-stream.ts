// Node's streams are async iterables, but ones that act on their own before and after a reading.

import type { Input } from "../chunks/chunk.js";
import { ignore } from "../utils/ignore.js";
import { hasMethod } from "../utils/shapes.js";

export interface NodeStream extends AsyncIterable<Input> {
  readonly readableEnded?: boolean;
  readonly readableDidRead?: boolean;
  on(event: string, listener: (error?: unknown) => void): unknown;
  pause?(): unknown;
  destroy?(): unknown;
}

export function isNodeStream(source: unknown): source is NodeStream {
  return hasMethod(source, "pipe") && hasMethod(source, "on");
}

/**
 * Until its first read, a stream that flows would lose its data, and one that fails would end the
 * process. With a `readable` listener it flows only as it is read, and other listeners still hear
 * all.
 */
export function holdNodeStream(stream: NodeStream): void {
  // Look-alikes such as minipass need this. It would stall a request in HTTP/2.
  if (!("readableFlowing" in stream)) stream.pause?.();
  stream.on("readable", ignore);
  stream.on("error", ignore);
}

/** An empty stream ends as soon as it is held, and has lost nothing. */
export function wasConsumed(stream: NodeStream): boolean {
  return stream.readableEnded === true && stream.readableDidRead !== false;
}
