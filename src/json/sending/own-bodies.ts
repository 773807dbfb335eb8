// A wrapper of the global `fetch` may hand a body that we are sending back to us, in a `Request`:
//
//     globalThis.fetch = (input, init) => uploads.fetch(new Request(input, init));
//
// Searching that body for placeholders would hold the whole upload in memory. So we remember it.

import { holdsOneOf } from "../../platform/request-body.js";
import { isBlob } from "../../sources/source.js";

interface Outgoing {
  body: Blob | ReadableStream;
}

const underWay: Set<Outgoing> = /* @__PURE__ */ new Set();

export async function whileSending(
  body: Outgoing["body"],
  send: () => Promise<Response>,
): Promise<Response> {
  const outgoing = { body };
  if (!isBlob(body)) followPipes(body, outgoing);
  underWay.add(outgoing);
  try {
    return await send();
  } finally {
    underWay.delete(outgoing);
  }
}

/** In Node and Deno, `new Request(request)` pipes the body into a new stream. That is our body too. */
function followPipes(stream: ReadableStream, outgoing: Outgoing): void {
  const original = stream.pipeThrough.bind(stream);
  const pipeThrough = (...given: Parameters<typeof original>): ReadableStream => {
    const next = original(...given);
    outgoing.body = next;
    followPipes(next, outgoing);
    return next;
  };
  Object.defineProperties(stream, { pipeThrough: { value: pipeThrough, configurable: true } });
}

function bodies(): Outgoing["body"][] {
  return Array.from(underWay, ({ body }) => body);
}

export function holdsOwnStream(request: Request): boolean {
  const unread = bodies().filter((body): body is ReadableStream => !isBlob(body) && !body.locked);
  return unread.length > 0 && holdsOneOf(request, unread);
}

export function ownBlobSizes(): number[] {
  return bodies()
    .filter(isBlob)
    .map(({ size }) => size);
}
