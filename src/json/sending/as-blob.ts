// For browsers, which cannot send a stream over HTTP/1.1, or not at all.

import type { BodyContent } from "../writing/body-content.js";
import type { Attempt } from "./attempt.js";
import { canSendWithProgress, sendWithProgress } from "./with-progress.js";

export async function sendAsBlob(content: BodyContent, attempt: Attempt): Promise<Response> {
  const { target, init, hasOwnFetch, onUploadProgress } = attempt;
  // A bad URL or option throws here, before the file is encoded. The caller's `fetch` may take
  // more.
  const request = hasOwnFetch ? undefined : new Request(target, { ...init, body: "" });
  const body = await content.blob(attempt.stopSignal);
  if (onUploadProgress && request && canSendWithProgress(request)) {
    return sendWithProgress(request, body, attempt);
  }
  const response = await attempt.fetch({ body, redirect: "manual" });
  if (response.ok) onUploadProgress?.({ loaded: body.size, total: body.size });
  return response;
}
