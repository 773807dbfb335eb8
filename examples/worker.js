// A Cloudflare Worker that converts bodies of any size in flat memory. It needs a compatibility
// date of 2024-12-16 or later.
//
//   POST /encode   bytes in, base64 out
//   POST /decode   base64 in, bytes out
import { Base64DecoderStream, Base64EncoderStream, encodedLength } from "base64-web-streams";

const bodyOf = (request) => request.body ?? new Blob([]).stream();

function encodeBody(request) {
  let body = bodyOf(request).pipeThrough(new Base64EncoderStream());
  // Workers ignore a Content-Length header, and set their own from a FixedLengthStream.
  const size = request.headers.get("Content-Length");
  if (size !== null) body = body.pipeThrough(new FixedLengthStream(encodedLength(Number(size))));
  return new Response(body, { headers: { "Content-Type": "text/plain" } });
}

// Whitespace and padding hide the decoded size. Bad input shows after the status has gone out, so
// it breaks the response off, and the client sees an error instead of a short file.
function decodeBody(request) {
  const body = bodyOf(request).pipeThrough(new Base64DecoderStream());
  return new Response(body, { headers: { "Content-Type": "application/octet-stream" } });
}

const ROUTES = new Map([
  ["POST /encode", encodeBody],
  ["POST /decode", decodeBody],
]);

export default {
  fetch(request, environment) {
    const route = ROUTES.get(`${request.method} ${new URL(request.url).pathname}`);
    if (route) return route(request, environment);
    return new Response(`Try ${[...ROUTES.keys()].join(", ")}\n`, { status: 404 });
  },
};
