// What Node's `fetch` does with a streamed body when a reply comes. After an early reply it does
// not always cancel a body that it has dropped. After a 401 it may try to send the body again.
//
// Needed in: Node 20 to 26. The 401 fails in Node 24.15.
// If that changes: we cancel a body that Node has cancelled already.
// Noticed by: test/runtimes/probes/send.js, and the HTTP/2 tests in test/runtimes/suites/http2.js

import { isNode, nodeVersions } from "./runtime.js";

/**
 * Whether the reply came from Node's own `fetch`. If the user cancels such a reply, Node goes on
 * reading the request's body to no purpose, so we must stop it.
 */
export function isReplyFromNodeSocket({ type }: Response): boolean {
  // A mock's `Response` has the type "default".
  return isNode() && (type === "basic" || type === "cors");
}

/**
 * Over HTTP/1, Node stops sending when the reply ends. Over HTTP/2 it goes on, and stopping the
 * body would end it as if it were whole. Only HTTP/1 has a status text. Where a server leaves that
 * empty, we merely fail to release the sources.
 */
export function dropsBodyAtEndOf(reply: Response): boolean {
  return isReplyFromNodeSocket(reply) && reply.statusText !== "";
}

/**
 * With credentials, Node 24.15 answers a 401 by sending again, and fails because a stream cannot be
 * replayed. Node has no cookies, so omitting them changes nothing else. Electron does have them.
 */
export function mustOmitCredentials(): boolean {
  return isNode() && !nodeVersions()?.electron;
}
