// Sends a body as a network would: in small pieces, and more slowly than the receiver reads.
import { setImmediate as nextTurn } from "node:timers/promises";

/** Half a millisecond for each 16 KiB, which with the writes gives about 25 MB/s. */
const MILLISECONDS_PER_BYTE = 0.5 / 16_384;

/** A timer cannot wait for less than a millisecond. Waiting on this can. */
const NEVER_CHANGED = new Int32Array(new SharedArrayBuffer(4));

/** Writes to a request or a response, and leaves it open. With no `pieceSize`, there is no pause. */
export async function sendPaced(outgoing, chunks, pieceSize) {
  for (const chunk of chunks) {
    const size = pieceSize ?? chunk.length;
    for (let start = 0; start < chunk.length && !outgoing.destroyed; start += size) {
      await new Promise((resolve) => outgoing.write(chunk.subarray(start, start + size), resolve));
      if (pieceSize) Atomics.wait(NEVER_CHANGED, 0, 0, pieceSize * MILLISECONDS_PER_BYTE);
      await nextTurn();
    }
  }
}
