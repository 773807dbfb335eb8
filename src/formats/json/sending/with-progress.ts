// `XMLHttpRequest` is a page's only way to hear how much has been sent. This makes it act as `fetch`.

import type { Bytes } from "../../../chunks/chunk.js";
import { encodeUtf8 } from "../../../chunks/utf8.js";
import { type Attempt, isRequest } from "./attempt.js";
import { redirected } from "./redirects.js";

const STATUSES_WITH_NO_BODY: readonly number[] = [204, 205, 304];

export function sendWithProgress(
  attempt: Attempt,
  body: Blob,
  withCredentials: boolean,
): Promise<Response> {
  const { target, init, options, stopSignal } = attempt;
  const url = isRequest(target) ? target.url : new Request(target).url;
  const request = new XMLHttpRequest();
  request.open(init.method as string, url);
  request.withCredentials = withCredentials;
  init.headers.forEach((value: string, name: string) => void request.setRequestHeader(name, value));

  let reported = 0;
  const report = (loaded: number): void => {
    try {
      if (loaded > reported) options.onUploadProgress?.({ loaded, total: body.size });
      reported = loaded;
    } catch (error) {
      attempt.fail(error);
    }
  };
  request.upload.onprogress = ({ loaded }: ProgressEvent): void => report(loaded);
  request.upload.onload = (): void => report(body.size);

  return new Promise((resolve, reject) => {
    const abort = (): void => request.abort();
    if (stopSignal.aborted) throw stopSignal.reason;
    stopSignal.addEventListener("abort", abort);
    request.onerror = (): void => reject(connectionFailed());
    request.onreadystatechange = (): void => {
      if (request.readyState !== request.HEADERS_RECEIVED) return;
      try {
        if (withoutSchemeAndFragment(request.responseURL) !== withoutSchemeAndFragment(url))
          throw redirected();
        stopSignal.removeEventListener("abort", abort);
        resolve(responseOf(request, init.signal));
      } catch (error) {
        reject(error);
      }
    };
    request.send(body);
  });
}

/** A browser may upgrade a URL to HTTPS by itself. */
function withoutSchemeAndFragment(url: string): string {
  return url.replace(/^https?:|#.*/g, "");
}

function connectionFailed(): TypeError {
  return new TypeError("The server could not be reached, or the connection failed");
}

/** For when the headers have come. */
function responseOf(request: XMLHttpRequest, signal: AbortSignal | null | undefined): Response {
  const { status, statusText, responseURL } = request;
  const headers = new Headers();
  for (const [, name, value] of request.getAllResponseHeaders().matchAll(/^(.+?): ?(.*)/gm)) {
    headers.append(name, value);
  }
  const isEvents = /^text\/event-stream/i.test(headers.get("Content-Type") ?? "");
  const body = STATUSES_WITH_NO_BODY.includes(status) ? null : bodyOf(request, isEvents, signal);
  const response = new Response(body, { status, statusText, headers });
  return Object.defineProperty(response, "url", { value: responseURL });
}

/** Only text can be had as it arrives, and only events are sure to be text. All else comes whole. */
function bodyOf(
  request: XMLHttpRequest,
  isEvents: boolean,
  signal: AbortSignal | null | undefined,
): ReadableStream<Bytes> {
  request.responseType = isEvents ? "text" : "arraybuffer";
  const abort = (): void => request.abort();
  signal?.addEventListener("abort", abort);
  request.onloadend = (): void => signal?.removeEventListener("abort", abort);
  let taken = 0;
  const takeNew = (): Bytes => {
    if (!isEvents) return new Uint8Array(request.response ?? 0);
    const text = request.responseText.slice(taken);
    taken += text.length;
    return encodeUtf8(text);
  };
  return new ReadableStream({
    start(controller: ReadableStreamDefaultController<Bytes>): void {
      const pass = (): void => {
        const bytes = takeNew();
        if (bytes.length > 0) controller.enqueue(bytes);
      };
      request.onprogress = isEvents ? pass : null;
      request.onload = (): void => {
        pass();
        controller.close();
      };
      request.onerror = (): void => controller.error(connectionFailed());
      request.onabort = (): void => controller.error(signal?.reason);
    },
    cancel: abort,
  });
}
