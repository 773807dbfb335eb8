// When Node's `fetch` drops an upload after an early reply, it does not always cancel the body.

interface NodeGlobals {
  process?: { versions?: { undici?: string } };
}

/** The major version of Node's `fetch`, or `NaN` in other runtimes. */
function undiciVersion(): number {
  return Number.parseInt((globalThis as NodeGlobals).process?.versions?.undici ?? "", 10);
}

/** Cancelling such a reply makes Node read the rest of the body, to no purpose. */
export function isReplyFromNodeSocket({ type }: Response): boolean {
  // A mock's `Response` has the type "default".
  return undiciVersion() > 0 && (type === "basic" || type === "cors");
}

/** Older versions leave the body open. Newer ones cancel it, or over HTTP/2 go on sending it. */
export function abandonsBodyAtEndOfReply(): boolean {
  return undiciVersion() < 8;
}
