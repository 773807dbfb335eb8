import type { Bytes } from "../../chunks/chunk.js";

export type ResponseHead = Pick<Response, "status" | "statusText" | "headers" | "url" | "type">;

/** A `Response` as `fetch` would give it. The constructor takes no `url`, and not every status. */
export function responseLike(
  body: ReadableStream<Bytes> | Bytes | null,
  head: ResponseHead,
): Response {
  const { status, statusText, headers, url, type } = head;
  const response = new Response(body, { status: Math.min(status, 599), statusText, headers });
  const members = { status: { value: status }, url: { value: url }, type: { value: type } };
  return Object.defineProperties(response, members);
}

export function isEventStream(headers: Headers): boolean {
  return /^text\/event-stream/i.test(headers.get("Content-Type") ?? "");
}
