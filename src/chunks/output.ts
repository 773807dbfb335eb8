import { BLOCK_SIZE } from "./blocks.js";
import { type Bytes, copyOf } from "./chunk.js";
import { withScratch } from "./scratch.js";

/** Gathers one block's output, whose length is not known in advance. It has memory only then. */
export class Output {
  length = 0;
  #memory: Bytes | undefined;

  /** The memory, checked to have room for `count` bytes after the first `length`. */
  reserve(count: number): Bytes {
    if (this.#memory && this.length + count <= this.#memory.length) return this.#memory;
    throw new RangeError("No room for the output");
  }

  /** Shows `use` the memory, whose first `length` bytes `fill` has written, for that call alone. */
  lend<Result>(fill: () => void, use: (memory: Bytes, length: number) => Result): Result {
    return withScratch(BLOCK_SIZE, (memory: Bytes): Result => {
      this.#memory = memory;
      this.length = 0;
      try {
        fill();
      } finally {
        this.#memory = undefined;
      }
      return use(memory, this.length);
    });
  }

  /** What `fill` writes, in a buffer of its own. */
  collect(fill: () => void): Bytes {
    return this.lend(fill, copyOfStart);
  }
}

/** For a few bytes, a view costs more than the zeroing that it would save. */
function copyOfStart(memory: Bytes, length: number): Bytes {
  return length < 8192 ? memory.slice(0, length) : copyOf(memory.subarray(0, length));
}
