import { BLOCK_SIZE } from "../chunks/blocks.js";
import { nextWorkerTurn } from "./worker-reads.js";

/** Copies a Worker's small reads into one block, and holds that for a turn of the event loop at most. */
export class ReadBatch {
  readonly #convert: (block: Uint8Array) => void;
  readonly #fail: (reason: unknown) => void;
  /** An idle stream holds no memory. */
  #block: Uint8Array | undefined;
  #length = 0;
  #isWaiting = false;

  constructor(convert: (block: Uint8Array) => void, fail: (reason: unknown) => void) {
    this.#convert = convert;
    this.#fail = fail;
  }

  add(read: Uint8Array): void {
    if (this.#length + read.length > BLOCK_SIZE) this.release();
    this.#block ??= new Uint8Array(BLOCK_SIZE);
    this.#block.set(read, this.#length);
    this.#length += read.length;
    if (this.#length + read.length > BLOCK_SIZE) this.release();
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
