// When Node's `fetch` drops an upload after an early reply, it does not always cancel the body.
//
// Needed in: Node 20 to 26.
// If that changes: we cancel a body that Node has cancelled already.
// Noticed by: test/runtimes/probes/send.js, and the HTTP/2 test in
// test/integration/http-clients.test.js

import { undiciVersion } from "./runtime.js";

/** Cancelling such a reply makes Node read the rest of the body, to no purpose. */
export function isReplyFromNodeSocket({ type }: Response): boolean {
  // A mock's `Response` has the type "default".
  return undiciVersion() > 0 && (type === "basic" || type === "cors");
}

/** Older versions leave the body open. Newer ones cancel it, or over HTTP/2 go on sending it. */
export function abandonsBodyAtEndOfReply(): boolean {
  return undiciVersion() < 8;
}
