import type { Chunk } from "../chunks/chunk.js";
import { requireGlobal } from "../platform/globals.js";

/**
 * A stream of the chunks that are not empty, each made only when it is asked for. `onStop` hears at
 * once of a cancel, an abort or a failure, even while a chunk is awaited.
 */
export function streamFrom<Out extends Chunk>(
  chunks: AsyncIterator<Out, void>,
  signal: AbortSignal | undefined,
  onStop: (reason: unknown) => void,
): ReadableStream<Out> {
  let controller: ReadableStreamDefaultController<Out>;
  let isOver = false;
  const end = (): void => {
    isOver = true;
    signal?.removeEventListener("abort", abort);
  };
  const stop = (reason: unknown): void => {
    end();
    onStop(reason);
  };
  const fail = (reason: unknown): void => {
    if (isOver) return;
    stop(reason);
    controller.error(reason);
  };
  const abort = (): void => fail(signal?.reason);

  const pull = async (): Promise<void> => {
    let next = await chunks.next();
    while (!isOver && !next.done && next.value.length === 0) next = await chunks.next();
    if (isOver) return;
    if (next.done) {
      end();
      controller.close();
    } else {
      controller.enqueue(next.value);
    }
  };

  const source: UnderlyingDefaultSource<Out> = {
    start(given: ReadableStreamDefaultController<Out>): void {
      controller = given;
      if (signal?.aborted) abort();
      else signal?.addEventListener("abort", abort);
    },
    pull: (): Promise<void> => pull().catch(fail),
    cancel: stop,
  };
  return new (requireGlobal("ReadableStream"))(source, { highWaterMark: 0 });
}
