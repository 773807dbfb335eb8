import { type Bytes, slice } from "../../chunks/chunk.js";
import { withScratch } from "../../chunks/scratch.js";

/** Where a chunk is copied to. At an odd address, some processors copy ten times as slowly. */
const COPY_START = 2048;

/** From this length, copying a chunk costs more than converting the carry's group apart. */
const LONG_CHUNK = 16_384;

/** The bytes of an unfinished group, from one chunk to the next. */
export class Carry {
  length = 0;
  readonly #bytes = new Uint8Array(3);

  /** Lends the first `length` of the carry and the chunk together, cut only between groups. */
  lend<Result>(
    chunk: Uint8Array,
    length: number,
    mayCut: boolean,
    use: (parts: Uint8Array[]) => Result,
  ): Result {
    const carried = this.length;
    if (!carried) return use([slice(chunk, 0, length)]);
    if (mayCut && chunk.length > LONG_CHUNK) {
      this.#bytes.set(chunk.subarray(0, 3 - carried), carried);
      return use([this.#bytes, chunk.subarray(3 - carried, length - carried)]);
    }
    return withScratch(COPY_START + chunk.length, (memory: Bytes): Result => {
      const start = COPY_START - carried;
      for (let index = 0; index < carried; index++) memory[start + index] = this.#bytes[index];
      memory.set(chunk, COPY_START);
      return use([memory.subarray(start, start + length)]);
    });
  }

  /** Moves past the chunk, and keeps what its whole groups leave. */
  advance(chunk: Uint8Array): void {
    const total = this.length + chunk.length;
    if (total >= 3) this.length = 0;
    for (let index = Math.max(0, chunk.length - (total % 3)); index < chunk.length; index++) {
      this.#bytes[this.length++] = chunk[index];
    }
  }
}
