// The one way that a body is sent, by whatever the runtime does best.

import { checkSignal } from "../../../streams/progress.js";
import { ignore } from "../../../streams/sources/reader.js";
import { type Content, JSON_TYPE } from "../writing/content.js";
import { sendAsBlob } from "./as-blob.js";
import { canStream, sendAsStream } from "./as-stream.js";
import { Attempt, isRequest, type SendOptions, type Target } from "./attempt.js";
import { isRedirect, redirected } from "./redirects.js";

/** As in `fetch`, whatever `init` has wins over what a `Request` has. */
export async function send(
  content: Content,
  target: Target,
  init: RequestInit,
  options: SendOptions,
): Promise<Response> {
  const request = isRequest(target) ? target : undefined;
  const headers = new Headers(init.headers ?? request?.headers);
  if (!headers.has("Content-Type")) headers.set("Content-Type", JSON_TYPE);
  // A client may have measured a body of placeholders.
  headers.delete("Content-Length");
  const method = init.method ?? request?.method ?? "POST";
  const redirect = init.redirect ?? request?.redirect ?? "error";
  const signals = [checkSignal(init.signal ?? request?.signal), content.signal].filter(
    (signal) => !!signal,
  );
  const attempt = new Attempt(target, { ...init, method, headers, redirect }, signals, options);

  try {
    const response = await attempt.unlessStopped(
      (canStream() ? sendAsStream : sendAsBlob)(content, attempt),
    );
    if (isRedirect(response) && redirect !== "manual") {
      response.body?.cancel().catch(ignore);
      throw redirected();
    }
    attempt.endWith(response);
    return response;
  } catch (error) {
    attempt.fail(error);
    throw error;
  }
}
