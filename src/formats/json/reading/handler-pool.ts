import { BLOCK_SIZE } from "../../../chunks/blocks.js";
import type { Bytes } from "../../../chunks/chunk.js";
import { Feed } from "./feed.js";

/** Runs the handlers of one parse, and tells the parser when they have fallen behind or failed. */
export class HandlerPool {
  /** One for each handler that is still running. */
  readonly #feeds = new Set<Feed>();
  readonly #onFailure: (reason: unknown) => void;
  /** The bytes that wait for all the handlers together. */
  #backlog = 0;
  #failure: { reason: unknown } | undefined;
  #reject: ((reason: unknown) => void) | undefined;
  #wake: (() => void) | undefined;

  constructor(onFailure: (reason: unknown) => void) {
    this.#onFailure = onFailure;
  }

  /** Rejects with the first failure itself, and at once: a cancelled source may never answer. */
  run(parse: () => Promise<unknown>): Promise<unknown> {
    return new Promise((resolve, reject) => {
      this.#reject = reject;
      parse().then(resolve, (reason: unknown) => this.#fail(reason));
    });
  }

  start(handle: (bytes: ReadableStream<Bytes>) => Promise<void>): Feed {
    const feed = new Feed((change: number): void => {
      this.#backlog += change;
      this.#wake?.();
    });
    this.#feeds.add(feed);
    handle(feed.stream).then(
      () => {
        // Waiting for a late reader could hang the parse, and closing would pass for the end.
        if (feed.isOpen) {
          feed.fail(new TypeError("A handler's stream ends when it returns. Await the reading"));
        }
        this.#feeds.delete(feed);
        this.#wake?.();
      },
      (reason: unknown) => this.#fail(reason),
    );
    return feed;
  }

  /** Only the first failure counts. It reaches every handler that is still reading. */
  #fail(reason: unknown): void {
    if (this.#failure) return;
    this.#failure = { reason };
    for (const feed of this.#feeds) feed.fail(reason);
    this.#onFailure(reason);
    this.#reject?.(reason);
    this.#wake?.();
  }

  throwIfFailed(): void {
    if (this.#failure) throw this.#failure.reason;
  }

  /** Resolves when the parser may go on. */
  ready(): Promise<void> {
    return this.#until(() => this.#backlog < BLOCK_SIZE);
  }

  /** Resolves when every handler has returned. */
  finished(): Promise<void> {
    return this.#until(() => this.#feeds.size === 0);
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
