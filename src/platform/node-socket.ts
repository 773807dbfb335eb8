// Node closes a connection that is not kept alive as soon as the reply is written, by calling
// `destroySoon`. A client that is still sending then gets a reset in place of the reply. So that
// call waits for the end of the request, as RFC 9112, section 9.6, advises.
//
// Needed in: Node 20 to 26, over HTTP/1.
// If that changes: such a client may miss the reply. No data is affected.
// Noticed by: test/integration/frameworks.test.js

/** How long a connection that should close stays open for a client that is still sending. */
const LONGEST_LINGER = 30_000;

export interface NodeSocket {
  destroySoon?: (() => void) | undefined;
  once(event: "close", listener: () => void): unknown;
}

/** Keeps a connection that is due to close open until the rest of its request has been read. */
export function lingerUntil(drained: Promise<void>, socket: NodeSocket): void {
  const close = socket.destroySoon;
  if (!close) return;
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
