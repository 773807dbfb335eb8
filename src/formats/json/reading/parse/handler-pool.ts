import { BLOCK_SIZE } from "../../../../chunks/blocks.js";
import type { Bytes } from "../../../../chunks/chunk.js";
import { Feed } from "./feed.js";

type Handle = (bytes: ReadableStream<Bytes>) => Promise<void>;

/** Runs the handlers of one parse, and tells the parser when they have fallen behind or failed. */
export class HandlerPool {
  /** One for each handler that is still running. */
  readonly #running = new Set<Feed>();
  /** Fields of the last block, in order. Those before `#nextWaiting` have had their turn. */
  #waiting: ([Feed, Handle] | undefined)[] = [];
  #nextWaiting = 0;
  readonly #limit: number;
  readonly #onFailure: (reason: unknown) => void;
  /** The bytes that wait for all the handlers together. */
  #backlog = 0;
  #failure: { reason: unknown } | undefined;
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
  add(handle: Handle): Feed {
    const feed = new Feed(this.#onBacklog);
    this.#waiting.push([feed, handle]);
    this.#startNext();
    return feed;
  }

  /** Only the first failure counts. It reaches every handler that is still reading. */
  fail(reason: unknown): void {
    if (this.#failure) return;
    this.#failure = { reason };
    for (const feed of this.#running) feed.fail(reason);
    this.#onFailure(reason);
    this.#wake?.();
  }

  throwIfFailed(): void {
    if (this.#failure) throw this.#failure.reason;
  }

  /** Resolves when the parser may go on. */
  ready(): Promise<void> {
    return this.#until(() => this.#backlog < BLOCK_SIZE && this.#waiting.length === 0);
  }

  /** Resolves when every handler has returned. */
  finished(): Promise<void> {
    return this.#until(() => this.#running.size === 0);
  }

  #startNext(): void {
    const next = this.#waiting[this.#nextWaiting];
    if (!next || this.#running.size >= this.#limit || this.#failure) return;
    // `shift` would make a long queue take quadratic time.
    this.#waiting[this.#nextWaiting++] = undefined;
    if (this.#nextWaiting === this.#waiting.length) [this.#waiting, this.#nextWaiting] = [[], 0];

    const [feed, handle] = next;
    this.#running.add(feed);
    handle(feed.open()).then(
      () => this.#retire(feed),
      (reason: unknown) => this.fail(reason),
    );
  }

  #retire(feed: Feed): void {
    // Waiting for a late reader could hang the parse, and closing would pass for the end.
    if (feed.isOpen) {
      feed.fail(new TypeError("A handler's stream ends when it returns. Await the reading"));
    }
    this.#running.delete(feed);
    this.#startNext();
    this.#wake?.();
  }

  async #until(isMet: () => boolean): Promise<void> {
    while (!this.#failure && !isMet()) {
      await new Promise<void>((resolve) => {
        this.#wake = resolve;
      });
    }
    this.throwIfFailed();
  }
}
