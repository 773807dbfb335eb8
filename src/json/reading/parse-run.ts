import type { Chunk } from "../../chunks/chunk.js";
import { checkOptions } from "../../codec/options.js";
import { openSource, readBlocks } from "../../sources/open.js";
import { checkSignal } from "../../sources/progress.js";
import { checkSource, type Source } from "../../sources/source.js";
import type { SourceReader } from "../../sources/source-reader.js";
import type { DocumentOptions } from "../options.js";
import { HandlerPool } from "./handler-pool.js";
import { type FieldHandlers, Handlers } from "./handlers.js";

export interface ParseJsonOptions extends DocumentOptions {
  /** While this many handlers have not returned, the next one waits. The default is 16. */
  maxRunningHandlers?: number | undefined;
  /** Fails the parse at once with the signal's reason, and cancels the body. */
  signal?: AbortSignal | undefined;
}

function handlerLimit({ maxRunningHandlers = 16 }: ParseJsonOptions): number {
  const isWhole = Number.isInteger(maxRunningHandlers) || maxRunningHandlers === Infinity;
  if (isWhole && maxRunningHandlers > 0) return maxRunningHandlers;
  throw new RangeError("maxRunningHandlers must be a positive integer, or Infinity");
}

/** The body and the handlers of one call. The first failure, wherever it arises, ends both at once. */
export class Run {
  readonly pool: HandlerPool;
  readonly handlers: Handlers;
  readonly #source: SourceReader;
  readonly #signal: AbortSignal | undefined;
  readonly #abort = (): void => this.pool.fail(this.#signal?.reason);

  constructor(body: Source | null, handlers: FieldHandlers, options: ParseJsonOptions) {
    this.#source = openSource(body === null ? "" : checkSource("body", body));
    try {
      checkOptions(options);
      this.#signal = checkSignal(options.signal);
      this.pool = new HandlerPool(handlerLimit(options), (reason: unknown): void => {
        this.release();
        this.#source.cancel(reason);
      });
      this.handlers = new Handlers(handlers, options, this.pool);
    } catch (error) {
      this.#source.cancel(error);
      throw error;
    }
    if (this.#signal?.aborted) this.#abort();
    else this.#signal?.addEventListener("abort", this.#abort);
  }

  /** Each block comes only when the handlers are ready for it. */
  async *blocks(): AsyncGenerator<Chunk, void> {
    const { pool } = this;
    const source = this.#source;
    const read = (): ReturnType<SourceReader["read"]> => pool.unlessFailed(source.read());
    pool.throwIfFailed();
    for await (const block of readBlocks({ ...source, read })) {
      yield block;
      await pool.ready();
    }
  }

  /** Returns the first failure, which may not be this one: a cancelled source fails in its own way. */
  fail(reason: unknown): unknown {
    this.pool.fail(reason);
    return this.pool.failure?.reason;
  }

  release(): void {
    this.#signal?.removeEventListener("abort", this.#abort);
  }
}
