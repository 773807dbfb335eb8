import { request as send } from "node:http";
import { pipeline } from "node:stream";

/** Passes a request on to the server at `origin`, and its reply back. */
export function forward(origin, request, response) {
  const { url, method, headers } = request;
  const outgoing = send(origin + url, { method, headers, agent: false }, (reply) =>
    pipeline(reply, response.writeHead(reply.statusCode, reply.headers), () => {}),
  );
  pipeline(request, outgoing, () => {});
}
