import { checkCallback } from "../../../codec/options.js";
import type { Progress } from "../../../streams/progress.js";
import { ignore } from "../../../streams/sources/reader.js";

export type Target = string | URL | Request;

/** The options of `send` and `Uploads`. */
export interface SendOptions {
  /** The default is the runtime's own. */
  fetch?: ((target: string | URL | Request, init?: RequestInit) => Promise<Response>) | undefined;
  /** Counts the bytes of the body as they are sent. */
  onUploadProgress?: ((progress: Progress) => void) | undefined;
}

export function checkSendOptions({ fetch, onUploadProgress }: SendOptions): SendOptions {
  checkCallback("fetch", fetch);
  checkCallback("onUploadProgress", onUploadProgress);
  return { fetch, onUploadProgress };
}

/** A polyfill's or another realm's too. */
export function isRequest(target: Target): target is Request {
  return typeof target === "object" && "headers" in target;
}

/** One request, and the means to stop its upload. */
export class Attempt {
  readonly target: Target;
  readonly init: RequestInit & { headers: Headers };
  readonly options: SendOptions;
  /** Whether the runtime may still be taking the body. */
  isUploading = false;
  hasFailed = false;
  readonly #signals: AbortSignal[];
  readonly #stopper = new AbortController();

  constructor(target: Target, init: Attempt["init"], signals: AbortSignal[], options: SendOptions) {
    this.target = target;
    this.options = options;
    this.#signals = signals;
    // This one outlasts the upload, and aborts the reading of the reply too.
    const signal =
      signals.length > 1 && "any" in AbortSignal ? AbortSignal.any(signals) : signals[0];
    this.init = signal ? { ...init, signal } : init;
    for (const one of signals) one.addEventListener("abort", this.#onAbort);
    this.#onAbort();
  }

  /** Aborted when the upload must stop. */
  get stopSignal(): AbortSignal {
    return this.#stopper.signal;
  }

  fetch(extra: RequestInit & { duplex?: "half" }): Promise<Response> {
    const { fetch = globalThis.fetch } = this.options;
    return fetch(this.target, { ...this.init, ...extra });
  }

  /** Ends the upload, if it is still under way, and fails the call, if that has not settled. */
  fail(reason: unknown): void {
    this.hasFailed ||= !this.stopSignal.aborted;
    this.#stop(reason);
  }

  /** `fetch` would put an error of its own in the place of the reason. */
  unlessStopped(reply: Promise<Response>): Promise<Response> {
    const { stopSignal } = this;
    return new Promise((resolve, reject) => {
      if (stopSignal.aborted) reject(stopSignal.reason);
      stopSignal.addEventListener("abort", () => reject(stopSignal.reason));
      reply.then(resolve, reject);
    });
  }

  /**
   * A reply may come early. Stopping before its end could lose its body, or cut an upload that the
   * server is still reading. Not stopping then would leave the sources open in Deno.
   */
  endWith(response: Response): void {
    const copy = this.isUploading ? response.clone().body : null;
    const finish = (): void => this.#stop(new TypeError("The server has answered"));
    if (copy) this.#readWhileUploading(copy).then(finish, finish);
    else finish();
  }

  #stop(reason: unknown): void {
    for (const signal of this.#signals) signal.removeEventListener("abort", this.#onAbort);
    this.#stopper.abort(reason);
  }

  async #readWhileUploading(reply: ReadableStream): Promise<void> {
    const reader = reply.getReader();
    while (this.isUploading && !(await reader.read()).done);
    reader.cancel().catch(ignore);
  }

  readonly #onAbort = (): void => {
    const aborted = this.#signals.find((signal) => signal.aborted);
    if (aborted) this.fail(aborted.reason);
  };
}
