import type { Progress } from "../../sources/progress.js";
import { onAbort } from "../../utils/abort.js";
import { checkCallback } from "../../utils/arguments.js";
import { type MergedInit, type Target, withOptions } from "./request-options.js";

export type Fetch = (target: Target, init?: RequestInit) => Promise<Response>;

/** The options of `send` and `Uploads`. */
export interface SendOptions {
  /** The function to send with. The default is the global `fetch`. */
  fetch?: ((target: string | URL | Request, init?: RequestInit) => Promise<Response>) | undefined;
  /** Counts the bytes of the body as they are sent. */
  onUploadProgress?: ((progress: Progress) => void) | undefined;
}

/** The caller's options, and what differs between `send` and `Uploads`. */
export interface Sender extends SendOptions {
  readonly defaultFetch: Fetch;
  readonly redirectAdvice: string;
}

export function checkSendOptions({ fetch, onUploadProgress }: SendOptions): SendOptions {
  checkCallback("fetch", fetch);
  checkCallback("onUploadProgress", onUploadProgress);
  return { fetch, onUploadProgress };
}

/** One request, and the means to stop its upload. */
export class Attempt {
  readonly target: Target;
  readonly init: MergedInit;
  readonly #sender: Sender;
  /** Whether the runtime may still be taking the body. */
  isUploading = false;
  #hasReply = false;
  readonly #listeners: (() => void)[] = [];
  readonly #stopper = new AbortController();

  constructor(target: Target, init: MergedInit, signals: AbortSignal[], sender: Sender) {
    this.target = target;
    this.#sender = sender;
    // `fetch` gets the caller's signals, so that they can also abort the reading of the reply.
    const signal =
      signals.length > 1 && "any" in AbortSignal ? AbortSignal.any(signals) : signals[0];
    this.init = signal ? withOptions(init, { signal }) : init;
    for (const one of signals) {
      if (!this.stopSignal.aborted)
        this.#listeners.push(onAbort(one, (reason) => this.stop(reason)));
    }
  }

  /** Aborted when the upload must stop. */
  get stopSignal(): AbortSignal {
    return this.#stopper.signal;
  }

  get hasOwnFetch(): boolean {
    return this.#sender.fetch !== undefined;
  }

  get onUploadProgress(): SendOptions["onUploadProgress"] {
    return this.#sender.onUploadProgress;
  }

  get redirectAdvice(): string {
    return this.#sender.redirectAdvice;
  }

  fetch(extra: RequestInit & { duplex?: "half" }): Promise<Response> {
    const { defaultFetch, fetch = defaultFetch } = this.#sender;
    return fetch(this.target, withOptions(this.init, extra));
  }

  /** Ends the upload, if it is still under way, and fails the call, if that has not settled. */
  stop(reason: unknown): void {
    this.#stopListening();
    this.#stopper.abort(reason);
  }

  // The upload may end before or after the reply comes. We listen to the signals until
  // both are over.

  noteUploadEnd(): void {
    this.isUploading = false;
    if (this.#hasReply) this.#stopListening();
  }

  noteReply(): void {
    this.#hasReply = true;
    if (!this.isUploading) this.#stopListening();
  }

  #stopListening(): void {
    for (const stopListening of this.#listeners) stopListening();
  }
}
