import { BLOCK_SIZE } from "../../../../chunks/blocks.js";
import type { Bytes } from "../../../../chunks/chunk.js";
import { type Pointer, quotePointer } from "../pointer.js";
import { Feed } from "./feed.js";

type Handle = (bytes: ReadableStream<Bytes>) => Promise<void>;

/** Runs the handlers of one parse, and tells the parser when they have fallen behind or failed. */
export class HandlerPool {
  failure: { reason: unknown } | undefined;
  /** One for each handler that is still running. */
  readonly #running = new Set<Feed>();
  /** Fields of the last block, in order. Those before `#nextWaiting` have had their turn. */
  #waiting: ([Feed, Pointer, Handle] | undefined)[] = [];
  #nextWaiting = 0;
  readonly #limit: number;
  readonly #onFailure: (reason: unknown) => void;
  /** The bytes that wait for all the handlers together. */
  #backlog = 0;
  /** How many streams are being watched for a read that comes too late. */
  #watched = 0;
  #wake: (() => void) | undefined;

  readonly #onBacklog = (change: number): void => {
    this.#backlog += change;
    this.#wake?.();
  };

  constructor(limit: number, onFailure: (reason: unknown) => void) {
    this.#limit = limit;
    this.#onFailure = onFailure;
  }

  /** The handler starts when there is room. Its feed takes bytes from now on. */
  add(pointer: Pointer, handle: Handle): Feed {
    const feed = new Feed(this.#onBacklog);
    this.#waiting.push([feed, pointer, handle]);
    this.#startNext();
    return feed;
  }

  /** Only the first failure counts. It reaches every handler that is still reading. */
  fail(reason: unknown): void {
    if (this.failure) return;
    this.failure = { reason };
    for (const feed of this.#running) feed.fail(reason);
    this.#onFailure(reason);
    this.#wake?.();
  }

  throwIfFailed(): void {
    if (this.failure) throw this.failure.reason;
  }

  /** Resolves when the parser may go on. */
  ready(): Promise<void> {
    return this.#until(() => this.#backlog < BLOCK_SIZE && this.#waiting.length === 0);
  }

  /** Resolves when every handler has returned. */
  finished(): Promise<void> {
    return this.#until(() => this.#running.size === 0 && this.#watched === 0);
  }

  /** Settles as `promise` does, unless a failure comes first: a cancelled source may never answer. */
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

  #startNext(): void {
    const next = this.#waiting[this.#nextWaiting];
    if (!next || this.#running.size >= this.#limit || this.failure) return;
    // `shift` would make a long queue take quadratic time.
    this.#waiting[this.#nextWaiting++] = undefined;
    if (this.#nextWaiting === this.#waiting.length) [this.#waiting, this.#nextWaiting] = [[], 0];

    const [feed, pointer, handle] = next;
    this.#running.add(feed);
    handle(feed.open()).then(
      () => this.#retire(feed, pointer),
      (reason: unknown) => this.fail(reason),
    );
  }

  #retire(feed: Feed, pointer: Pointer): void {
    feed.abandon(() => this.#watch(feed, pointer));
    this.#running.delete(feed);
    this.#startNext();
    this.#wake?.();
  }

  /** A pipe takes some turns to start reading, and a cancel some to come up a pipe. A timer outlasts both. */
  #watch(feed: Feed, pointer: Pointer): void {
    this.#watched++;
    setTimeout((): void => {
      this.#watched--;
      if (feed.isAwaited) {
        const problem = `The handler of ${quotePointer(pointer)} returned before its stream was read`;
        const error = new TypeError(`${problem}. Await the reading, or cancel the stream`);
        feed.fail(error);
        this.fail(error);
      }
      this.#wake?.();
    });
  }

  async #until(isMet: () => boolean): Promise<void> {
    while (!this.failure && !isMet()) {
      await new Promise<void>((resolve) => {
        this.#wake = resolve;
      });
    }
    this.throwIfFailed();
  }
}
