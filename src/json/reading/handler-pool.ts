import { BLOCK_SIZE } from "../../chunks/blocks.js";
import type { Bytes } from "../../chunks/chunk.js";
import { FirstFailure } from "../../utils/first-failure.js";
import { hasMethod } from "../../utils/shapes.js";
import type { Pointer } from "../pointer.js";
import { Feed, type FeedListener } from "./feed.js";

/** One field's call of its handler. */
export interface Call {
  run(bytes: ReadableStream<Bytes>): unknown;
  /** Gets what `run` returned, awaited. */
  onResult(result: unknown): void;
}

/**
 * Where a failure came from. The error alone cannot tell: a handler that reads another API's reply
 * may throw a `JsonError` too. "caller" is a handler, `where`, an abort, or a misuse of a stream.
 */
export type Culprit = "input" | "source" | "caller";

/** Runs the handlers of one parse, and tells the parser when they have fallen behind or failed. */
export class HandlerPool implements FeedListener {
  /** Where the first failure came from. */
  culprit: Culprit | undefined;
  readonly #failure = new FirstFailure();
  /** One for each handler that is still running. */
  readonly #running = new Set<Feed>();
  /**
   * The last field to start, and so the only one that may be incomplete. Its handler
   * may have returned.
   */
  #latest: Feed | undefined;
  /** The fields that wait for their handler to start, from the index `#nextWaiting` on. */
  #waiting: ([Feed, Call] | undefined)[] = [];
  #nextWaiting = 0;
  readonly #limit: number;
  readonly #onFailure: (reason: unknown) => void;
  /** The bytes that wait for all the handlers together. */
  #backlog = 0;
  #wake: (() => void) | undefined;

  constructor(limit: number, onFailure: (reason: unknown) => void) {
    this.#limit = limit;
    this.#onFailure = onFailure;
  }

  /**
   * Adds a field. Its handler starts when fewer than the limit are running, but its feed
   * works at once.
   */
  add(pointer: Pointer, call: Call): Feed {
    const feed = new Feed(pointer, this);
    this.#latest = feed;
    this.#waiting.push([feed, call]);
    this.#startWaiting();
    return feed;
  }

  onBacklog(change: number): void {
    this.#backlog += change;
    this.#wake?.();
  }

  onMisuse(error: TypeError): void {
    this.fail(error);
  }

  /**
   * Fails the parse, and every stream that waits for bytes. Only the first failure counts,
   * and is returned.
   */
  fail(reason: unknown, culprit: Culprit = "caller"): unknown {
    if (this.#failure.hasHappened) return this.#failure.reason;
    this.#failure.note(reason);
    this.culprit = culprit;
    for (const feed of this.#running) feed.fail(reason);
    if (!this.#latest?.isComplete) this.#latest?.fail(reason);
    this.#onFailure(reason);
    this.#wake?.();
    return reason;
  }

  throwIfFailed(): void {
    this.#failure.throwIfHappened();
  }

  /** Resolves when the parser may go on. */
  ready(): Promise<void> {
    return this.#until(() => this.#backlog < BLOCK_SIZE && this.#waiting.length === 0);
  }

  /** Resolves when every handler has returned. */
  finished(): Promise<void> {
    return this.#until(() => this.#running.size === 0);
  }

  /** After a failure, this resolves when every handler that had started has settled. */
  async settled(): Promise<void> {
    while (this.#running.size > 0) await this.#nextChange();
  }

  /**
   * Settles as `promise` does, but rejects at once on a failure. A cancelled source
   * may never answer.
   */
  async unlessFailed<Value>(promise: Promise<Value>): Promise<Value> {
    let isSettled = false;
    const settle = (): void => {
      isSettled = true;
      this.#wake?.();
    };
    promise.then(settle, settle);
    await this.#until(() => isSettled);
    return promise;
  }

  #startWaiting(): void {
    while (
      this.#waiting.length > 0 &&
      this.#running.size < this.#limit &&
      !this.#failure.hasHappened
    ) {
      const [feed, call] = this.#waiting[this.#nextWaiting] as [Feed, Call];
      // `shift` would make a long queue take quadratic time.
      this.#waiting[this.#nextWaiting++] = undefined;
      if (this.#nextWaiting === this.#waiting.length) [this.#waiting, this.#nextWaiting] = [[], 0];
      void this.#run(feed, call);
    }
  }

  async #run(feed: Feed, call: Call): Promise<void> {
    this.#running.add(feed);
    try {
      const result = call.run(feed.open());
      const isPromise = hasMethod(result, "then");
      call.onResult(isPromise ? await result : result);
      feed.abandon(isPromise);
      this.#running.delete(feed);
      if (isPromise) this.#startWaiting();
    } catch (reason) {
      this.fail(reason);
      this.#running.delete(feed);
    }
    this.#wake?.();
  }

  async #until(isMet: () => boolean): Promise<void> {
    while (!this.#failure.hasHappened && !isMet()) await this.#nextChange();
    this.throwIfFailed();
  }

  #nextChange(): Promise<void> {
    return new Promise<void>((resolve) => {
      this.#wake = resolve;
    });
  }
}
