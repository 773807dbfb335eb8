import type { Bytes } from "../../../../chunks/chunk.js";
import { requireGlobal } from "../../../../chunks/globals.js";
import { noticingPipes, wasPiped } from "./pipes.js";

/**
 * A handler's stream, and its writing end. The queue is ours and not the stream's, so that the
 * parser hears of every read, even after the field has ended.
 */
export class Feed {
  /** Until the stream has closed, failed or been cancelled. */
  #isOpen = true;
  readonly #queue: Bytes[] = [];
  readonly #onBacklog: (change: number) => void;
  #stream!: ReadableStream<Bytes>;
  #controller!: ReadableStreamDefaultController<Bytes>;
  #isWanted = false;
  #isComplete = false;
  /** Set once the handler has returned. */
  #onLateUse: (() => void) | undefined;

  constructor(onBacklog: (change: number) => void) {
    this.#onBacklog = onBacklog;
  }

  /** Whether a read is waiting, or a pipe, which asks again only when its destination is ready. */
  get isAwaited(): boolean {
    return this.#isOpen && (this.#isWanted || wasPiped(this.#stream)) && this.#stream.locked;
  }

  /** A stream is costly, so a field gets its own only when its handler starts. */
  open(): ReadableStream<Bytes> {
    const source: UnderlyingDefaultSource<Bytes> = {
      start: (controller: ReadableStreamDefaultController<Bytes>): void => {
        this.#controller = controller;
      },
      pull: (): void => {
        this.#isWanted = true;
        if (this.#onLateUse) this.#onLateUse();
        else this.#deliver();
      },
      cancel: (): void => this.#discard(),
    };
    this.#stream = new (requireGlobal("ReadableStream"))(source, { highWaterMark: 0 });
    return noticingPipes(this.#stream);
  }

  push(bytes: Bytes): void {
    if (!this.#isOpen || this.#onLateUse || bytes.length === 0) return;
    this.#queue.push(bytes);
    this.#onBacklog(bytes.length);
    this.#deliver();
  }

  finish(): void {
    this.#isComplete = true;
    if (this.#isOpen && !this.#onLateUse) this.#deliver();
  }

  fail(reason: unknown): void {
    if (this.#isOpen) this.#controller.error(reason);
    this.#discard();
  }

  /**
   * Gives no more bytes, and no end either, which would pass for the field's. `onLateUse` hears if
   * somebody still holds the stream, and of every later read.
   */
  abandon(onLateUse: () => void): void {
    this.#onLateUse = onLateUse;
    this.#emptyQueue();
    if (this.#isOpen && this.#stream.locked) onLateUse();
  }

  #deliver(): void {
    if (!this.#isWanted) return;
    const bytes = this.#queue.shift();
    if (bytes) {
      this.#isWanted = false;
      this.#onBacklog(-bytes.length);
      this.#controller.enqueue(bytes);
    } else if (this.#isComplete) {
      this.#isOpen = false;
      this.#controller.close();
    }
  }

  #discard(): void {
    this.#isOpen = false;
    this.#emptyQueue();
  }

  #emptyQueue(): void {
    for (const bytes of this.#queue.splice(0)) this.#onBacklog(-bytes.length);
  }
}
