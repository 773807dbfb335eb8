import type { Bytes } from "../../chunks/chunk.js";
import { requireGlobal } from "../../platform/globals.js";
import { handlerReturnedEarly } from "../messages.js";
import type { Pointer } from "../pointer.js";

/**
 * A `Feed` carries one field's bytes to its handler. It reports to the `HandlerPool` through this
 * interface, so that the pool can pause the parser when a handler is slow, or fail the parse.
 */
export interface FeedListener {
  /** The number of bytes that wait to be read has changed. */
  onBacklog(change: number): void;
  /** The handler has returned without waiting for its own reading of the stream. */
  onMisuse(error: TypeError): void;
}

/**
 * The stream that a handler reads, and the methods that write to it. We keep the queue ourselves,
 * so that the parser learns of every read. A stream's own queue calls no `pull` after `close`.
 */
export class Feed {
  /** Whether the field has been read to its end. */
  isComplete = false;
  readonly #pointer: Pointer;
  readonly #listener: FeedListener;
  readonly #queue: Bytes[] = [];
  #controller: ReadableStreamDefaultController<Bytes> | undefined;
  /** True until the stream has closed, failed or been cancelled. */
  #isOpen = true;
  #reading: "not begun" | "waiting" | "served" = "not begun";
  #handler: "running" | "returned" | "returned, and bytes were discarded" = "running";

  constructor(pointer: Pointer, listener: FeedListener) {
    this.#pointer = pointer;
    this.#listener = listener;
  }

  /** A stream is costly, so a field gets its own only when its handler starts. */
  open(): ReadableStream<Bytes> {
    const source: UnderlyingDefaultSource<Bytes> = {
      start: (controller: ReadableStreamDefaultController<Bytes>): void => {
        this.#controller = controller;
      },
      pull: (): void => {
        if (this.#reading === "not begun" && this.#handler !== "running") this.#reportMisuse();
        this.#reading = "waiting";
        this.#deliver();
      },
      cancel: (): void => this.#end(),
    };
    return new (requireGlobal("ReadableStream"))(source, { highWaterMark: 0 });
  }

  push(bytes: Bytes): void {
    if (!this.#isOpen || bytes.length === 0) return;
    if (this.#handler === "running") {
      this.#queue.push(bytes);
      this.#listener.onBacklog(bytes.length);
    } else {
      this.#handler = "returned, and bytes were discarded";
    }
    this.#deliver();
  }

  finish(): void {
    this.isComplete = true;
    this.#deliver();
  }

  fail(reason: unknown): void {
    if (this.#isOpen) this.#controller?.error(reason);
    this.#end();
  }

  /** The handler has returned, so the rest of the field is discarded. */
  abandon(wasAwaited: boolean): void {
    this.#handler = this.#queue.length > 0 ? "returned, and bytes were discarded" : "returned";
    this.#emptyQueue();
    // A handler such as `(bytes) => { save(bytes); }` started to read, but returned no promise. It
    // cannot have seen the result, so its bytes would be lost.
    if (!wasAwaited && this.#reading !== "not begun") this.#reportMisuse();
  }

  #reportMisuse(): void {
    this.#listener.onMisuse(handlerReturnedEarly(this.#pointer));
  }

  /**
   * Answers a waiting read. We fail the stream only if a read is waiting, because an abandoned
   * stream could turn the error into an unhandled rejection.
   */
  #deliver(): void {
    if (!this.#isOpen || this.#reading !== "waiting") return;
    const bytes = this.#queue.shift();
    if (bytes) {
      this.#reading = "served";
      this.#listener.onBacklog(-bytes.length);
      this.#controller?.enqueue(bytes);
    } else if (this.#handler === "returned, and bytes were discarded") {
      this.fail(handlerReturnedEarly(this.#pointer));
    } else if (this.isComplete) {
      this.#end();
      this.#controller?.close();
    }
  }

  #end(): void {
    this.#isOpen = false;
    this.#emptyQueue();
  }

  #emptyQueue(): void {
    for (const bytes of this.#queue.splice(0)) this.#listener.onBacklog(-bytes.length);
  }
}
