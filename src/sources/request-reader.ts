// A request that a Node server received. Its own iterator would take its socket away, and a request
// that is destroyed, or left unread, keeps its client from ever reading the reply.

import type { Input } from "../chunks/chunk.js";
import { isNodeStream, type NodeStream } from "./node-stream.js";
import { DONE, ignore, type SourceReader } from "./source-reader.js";

/** How long a connection that should close stays open for a client that is still sending. */
const LONGEST_LINGER = 30_000;

interface Socket {
  destroySoon?: (() => void) | undefined;
  once(event: "close", listener: () => void): unknown;
}

export interface NodeRequest extends NodeStream {
  readonly httpVersionMajor: number;
  readonly aborted: boolean;
  readonly complete: boolean;
  readonly destroyed: boolean;
  readonly errored?: unknown;
  readonly socket: Socket | null;
  read(): Input | null;
}

/** A response that a client received has no method. */
export function isNodeRequest(source: unknown): source is NodeRequest {
  return (
    isNodeStream(source) && "httpVersion" in source && !!(source as { method?: string }).method
  );
}

export function readRequest(request: NodeRequest): SourceReader {
  const waiting: (() => void)[] = [];
  const wake = (): void => {
    for (const resolve of waiting.splice(0)) resolve();
  };
  for (const event of ["readable", "end", "error", "close"]) request.on(event, wake);

  const read = async (): ReturnType<SourceReader["read"]> => {
    for (;;) {
      const value = request.destroyed ? null : request.read();
      if (value !== null) return { value };
      // In HTTP/2, a request that is cut off ends as a whole one does.
      if (request.readableEnded && !request.aborted) return DONE;
      if (request.readableEnded || request.destroyed) {
        throw request.errored ?? new Error("The client left before the end of its request");
      }
      await new Promise<void>((resolve) => waiting.push(resolve));
    }
  };
  const drain = async (): Promise<void> => {
    while (!(await read()).done);
  };
  return { read, cancel: (): void => lingerUntil(drain().catch(ignore), request) };
}

/**
 * Node closes a connection that is not kept alive as soon as the reply is written, with
 * `destroySoon`. A client that is still sending then gets a reset in place of the reply. So that
 * call waits for the request's end, as RFC 9112, section 9.6, advises.
 */
function lingerUntil(drained: Promise<void>, request: NodeRequest): void {
  const { socket } = request;
  const close = socket?.destroySoon;
  if (request.httpVersionMajor !== 1 || request.complete || !socket || !close) return;
  let timer: ReturnType<typeof setTimeout> | undefined;
  socket.destroySoon = (): void => {
    if (timer !== undefined) return;
    timer = setTimeout(() => close.call(socket), LONGEST_LINGER);
    socket.once("close", () => clearTimeout(timer));
  };
  drained.then((): void => {
    socket.destroySoon = close;
    clearTimeout(timer);
    if (timer !== undefined) close.call(socket);
  });
}
