import type { Bytes } from "../../../../chunks/chunk.js";
import { requireGlobal } from "../../../../chunks/globals.js";

/**
 * A handler's stream, and its writing end. The queue is ours and not the stream's, so that the
 * parser hears of every read, even after the field has ended.
 */
export class Feed {
  /** Once the stream has closed, failed or been cancelled, writes are discarded. */
  isOpen = true;
  readonly #queue: Bytes[] = [];
  readonly #onBacklog: (change: number) => void;
  #controller!: ReadableStreamDefaultController<Bytes>;
  #isWanted = false;
  #isComplete = false;

  constructor(onBacklog: (change: number) => void) {
    this.#onBacklog = onBacklog;
  }

  /** A stream is costly, so a field gets its own only when its handler starts. */
  open(): ReadableStream<Bytes> {
    const source: UnderlyingDefaultSource<Bytes> = {
      start: (controller: ReadableStreamDefaultController<Bytes>): void => {
        this.#controller = controller;
      },
      pull: (): void => {
        this.#isWanted = true;
        this.#deliver();
      },
      cancel: (): void => this.#discard(),
    };
    return new (requireGlobal("ReadableStream"))(source, { highWaterMark: 0 });
  }

  push(bytes: Bytes): void {
    if (!this.isOpen || bytes.length === 0) return;
    this.#queue.push(bytes);
    this.#onBacklog(bytes.length);
    this.#deliver();
  }

  finish(): void {
    this.#isComplete = true;
    if (this.isOpen) this.#deliver();
  }

  fail(reason: unknown): void {
    if (this.isOpen) this.#controller.error(reason);
    this.#discard();
  }

  #deliver(): void {
    if (!this.#isWanted) return;
    const bytes = this.#queue.shift();
    if (bytes) {
      this.#isWanted = false;
      this.#onBacklog(-bytes.length);
      this.#controller.enqueue(bytes);
    } else if (this.#isComplete) {
      this.isOpen = false;
      this.#controller.close();
    }
  }

  #discard(): void {
    this.isOpen = false;
    for (const bytes of this.#queue.splice(0)) this.#onBacklog(-bytes.length);
  }
}
