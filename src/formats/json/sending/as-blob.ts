// For browsers, which cannot send a stream over HTTP/1.1, or not at all.

import type { Content } from "../writing/content.js";
import { type Attempt, isRequest } from "./attempt.js";
import { sendWithProgress } from "./with-progress.js";

export async function sendAsBlob(content: Content, attempt: Attempt): Promise<Response> {
  const body = await content.blob(attempt.stopSignal);
  const { target, init, options } = attempt;
  const { fetch, onUploadProgress } = options;
  const credentials = init.credentials ?? (isRequest(target) ? target.credentials : undefined);
  // `XMLHttpRequest` would bypass the caller's own `fetch`, and cannot leave cookies out.
  if (onUploadProgress && globalThis.XMLHttpRequest && !fetch && credentials !== "omit") {
    return sendWithProgress(attempt, body, credentials === "include");
  }
  const response = await attempt.fetch({ body, redirect: "manual" });
  if (response.ok) onUploadProgress?.({ loaded: body.size, total: body.size });
  return response;
}
