import type { Bytes } from "../../chunks/chunk.js";

export type ResponseHead = Pick<Response, "status" | "statusText" | "headers" | "url" | "type">;

/**
 * A `Response` as `fetch` would give it. The constructor takes no `url` and no status over 599. It
 * also refuses some status texts, such as Node's reading of `Non autorisé` in Latin-1.
 */
export function responseLike(
  body: ReadableStream<Bytes> | Bytes | null,
  { status, statusText = "", headers, url, type }: ResponseHead,
): Response {
  const response = new Response(body, {
    status: Math.min(status, 599),
    statusText: statusText.replace(/[^\t -~]/g, "?"),
    headers,
  });
  for (const [name, value] of Object.entries({ status, statusText, url, type })) {
    Object.defineProperty(response, name, { value });
  }
  return response;
}

export function isEventStream(headers: Headers): boolean {
  return /^text\/event-stream/i.test(headers.get("Content-Type") ?? "");
}
