// workerd gives a pipe its body in reads of 4 or 16 KiB, and charges mostly for each chunk that
// comes out. So full reads are converted together.
//
// Needed in: workerd, at every compatibility date.
// If that changes: with other sizes, every chunk is converted at once, and costs more CPU time.
// Noticed by: `npm run bench`, and test/conformance/streams/full-reads.js

interface WorkerGlobals {
  scheduler?: { wait?(milliseconds: number): Promise<void> };
}

/** Whether this is a Worker, and the chunk filled a read, so that more is probably waiting. */
export function isFullWorkerRead(chunk: string | Uint8Array): chunk is Uint8Array {
  const isFull = chunk.length === 4096 || chunk.length === 16_384;
  return isFull && typeof chunk !== "string" && !!(globalThis as WorkerGlobals).scheduler?.wait;
}

/** Resolves on the next turn of a Worker's event loop. Fake timers leave `scheduler` alone. */
async function nextWorkerTurn(): Promise<void> {
  try {
    await (globalThis as WorkerGlobals).scheduler?.wait?.(0);
  } catch {
    // A Worker may not wait while it starts up.
  }
}

/**
 * Copies a Worker's small reads into one block, and holds that for a turn of the event loop at
 * most.
 */
export class WorkerReadBatch {
  readonly #size: number;
  readonly #convert: (block: Uint8Array) => void;
  readonly #fail: (reason: unknown) => void;
  /** An idle stream holds no memory. */
  #block: Uint8Array | undefined;
  #length = 0;
  #isWaiting = false;

  constructor(size: number, convert: (block: Uint8Array) => void, fail: (reason: unknown) => void) {
    this.#size = size;
    this.#convert = convert;
    this.#fail = fail;
  }

  add(read: Uint8Array): void {
    if (this.#length + read.length > this.#size) this.release();
    this.#block ??= new Uint8Array(this.#size);
    this.#block.set(read, this.#length);
    this.#length += read.length;
    if (this.#length + read.length > this.#size) this.release();
    else if (!this.#isWaiting) this.#releaseAfterTurn().catch(this.#fail);
  }

  release(): void {
    const block = this.#block?.subarray(0, this.#length);
    this.discard();
    if (block) this.#convert(block);
  }

  discard(): void {
    this.#block = undefined;
    this.#length = 0;
  }

  /** One timer serves the stream. A block that was begun while it ran gets a turn of its own. */
  async #releaseAfterTurn(): Promise<void> {
    this.#isWaiting = true;
    while (this.#block) {
      const block = this.#block;
      await nextWorkerTurn();
      if (block === this.#block) this.release();
    }
    this.#isWaiting = false;
  }
}
