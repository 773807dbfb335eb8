import type { Input } from "../../chunks/chunk.js";
import { ignore, readTwice, type SourceReader } from "./reader.js";
import { hasMethod } from "./source.js";

/** What a Node stream has beyond an async iterable. */
interface NodeStream {
  readonly readableEnded?: boolean;
  /** Only on a request that a server received. */
  readonly method?: string | null;
  on?(event: "error", listener: () => void): unknown;
  destroy?(): unknown;
}

/** A Node stream that fails before its turn would end the process. Its first read reports that. */
export function holdErrors(source: object): void {
  if (hasMethod(source, "pipe")) (source as NodeStream).on?.("error", ignore);
}

export function readIterable(source: AsyncIterable<Input> & NodeStream): SourceReader {
  if (source.readableEnded) throw readTwice();
  holdErrors(source);
  const iterator = source[Symbol.asyncIterator]();
  return {
    read: async (): ReturnType<SourceReader["read"]> => iterator.next(),
    cancel(): void {
      (async (): Promise<unknown> => iterator.return?.())().catch(ignore);
      // `return` misses a Node stream that is unread or stalled. A request keeps its socket, so
      // that the server can still answer.
      if (hasMethod(source, "pipe") && !source.method) source.destroy?.();
    },
  };
}
