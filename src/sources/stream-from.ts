import type { Chunk } from "../chunks/chunk.js";
import { requireGlobal } from "../platform/globals.js";
import { onAbort } from "../utils/abort.js";
import { ignore } from "../utils/ignore.js";

/**
 * A stream that asks for each chunk only when it is read, and skips empty ones. `onStop` is called
 * at once on a cancel, an abort or a failure, even while we wait for a chunk.
 */
export function streamFrom<Out extends Chunk>(
  chunks: AsyncIterator<Out, void>,
  signal: AbortSignal | undefined,
  onStop: (reason: unknown) => void,
): ReadableStream<Out> {
  let controller: ReadableStreamDefaultController<Out>;
  let isOver = false;
  let stopListening = ignore;
  const end = (): void => {
    isOver = true;
    stopListening();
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
      stopListening = onAbort(signal, fail);
    },
    pull: (): Promise<void> => pull().catch(fail),
    cancel: stop,
  };
  return new (requireGlobal("ReadableStream"))(source, { highWaterMark: 0 });
}
