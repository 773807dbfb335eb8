import type { Bytes } from "../../chunks/chunk.js";
import { requireGlobal } from "../../platform/globals.js";
import { handlerReturnedEarly } from "../messages.js";
import type { Pointer } from "../pointer.js";

/** What a feed tells the pool that runs its handler. */
export interface FeedListener {
  /** The number of bytes that wait to be read has changed. */
  onBacklog(change: number): void;
  /** The handler certainly did not wait for its stream to be read. */
  onMisuse(error: TypeError): void;
}

/**
 * A handler's stream, and its writing end. The queue is ours and not the stream's, so that the
 * parser hears of every read, even after the field has ended.
 */
export class Feed {
  /** Whether the field has been read to its end. */
  isComplete = false;
  readonly #pointer: Pointer;
  readonly #listener: FeedListener;
  readonly #queue: Bytes[] = [];
  #controller: ReadableStreamDefaultController<Bytes> | undefined;
  /** Until the stream has closed, failed or been cancelled. */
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
    // A read takes at least one turn, so a handler with no promise cannot have seen its result.
    if (!wasAwaited && this.#reading !== "not begun") this.#reportMisuse();
  }

  #reportMisuse(): void {
    this.#listener.onMisuse(handlerReturnedEarly(this.#pointer));
  }

  /**
   * Answers a waiting read. A stream that nobody reads any more gets no error to leave unhandled.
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
