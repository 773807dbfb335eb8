// For servers and Workers: the body is made as the socket takes it.

import type { Bytes } from "../../../chunks/chunk.js";
import type { Content } from "../writing/content.js";
import type { Attempt } from "./attempt.js";
import { isRefusedRedirect, redirected } from "./redirects.js";

interface WorkerGlobals {
  FixedLengthStream: new (length: number) => TransformStream<Bytes, Bytes>;
  IdentityTransformStream: new () => TransformStream<Bytes, Bytes>;
}

/** Browsers drop the length, and some turn the stream into text, which gives it a type. */
export function canStream(): boolean {
  try {
    const stream = { body: new ReadableStream(), duplex: "half" };
    const init = { method: "POST", headers: { "Content-Length": "0" }, ...stream };
    const { headers } = new Request("http://localhost/", init);
    return headers.has("Content-Length") && !headers.has("Content-Type");
  } catch {
    return false;
  }
}

export async function sendAsStream(content: Content, attempt: Attempt): Promise<Response> {
  const { size: total } = content;
  let loaded = 0;
  const stream = content.stream({
    signal: attempt.stopSignal,
    onChunk(length: number): void {
      loaded += length;
      if (length > 0 && !attempt.stopSignal.aborted)
        attempt.options.onUploadProgress?.({ loaded, total });
    },
    onEnd(): void {
      attempt.isUploading = false;
    },
    onFailure: (reason: unknown): void => attempt.fail(reason),
  });
  if (attempt.stopSignal.aborted) throw attempt.stopSignal.reason;
  attempt.isUploading = true;
  if (total !== undefined) attempt.init.headers.set("Content-Length", String(total));
  const init = ("FixedLengthStream" in globalThis ? forWorker : forServer)(stream, total, attempt);
  try {
    return await attempt.fetch({ ...init, duplex: "half" });
  } catch (error) {
    throw isRefusedRedirect(error) ? redirected() : error;
  }
}

function forServer(
  stream: ReadableStream<Bytes>,
  size: number | undefined,
  { init }: Attempt,
): RequestInit {
  // With any other value, Node keeps a copy of the whole body.
  const redirect = init.redirect === "manual" ? "manual" : "error";
  if (size === undefined || !("Deno" in globalThis)) return { body: stream, redirect };
  // Deno drops the header. It takes a length only from a Blob, which it asks for just these two.
  const members = { size: { value: size }, stream: { value: () => stream } };
  return { body: Object.defineProperties(new Blob(), members), redirect };
}

/** A Worker takes a length only from its own kind of stream, and has no `redirect: "error"`. */
function forWorker(
  stream: ReadableStream<Bytes>,
  size: number | undefined,
  attempt: Attempt,
): RequestInit {
  const { FixedLengthStream, IdentityTransformStream } = globalThis as unknown as WorkerGlobals;
  const pipe = size === undefined ? new IdentityTransformStream() : new FixedLengthStream(size);
  // It ends a body that fails as it ends a whole one. Only an abort breaks the connection off.
  const breaker = new AbortController();
  stream.pipeTo(pipe.writable, { preventAbort: true }).catch((reason: unknown): void => {
    if (attempt.hasFailed) breaker.abort(reason);
  });
  const signal = AbortSignal.any([breaker.signal, attempt.init.signal ?? breaker.signal]);
  return { body: pipe.readable, redirect: "manual", signal };
}
