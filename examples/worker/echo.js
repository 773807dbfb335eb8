// These answer while the request still arrives. Browsers and many other clients send everything
// before they read, and hang here from about 16 MiB.
import {
  Base64DecoderStream,
  Base64EncoderStream,
  encodedLength,
  streamOf,
} from "base64-web-streams";

export function encodeBody(request) {
  let body = streamOf(request.body, { bulk: true }).pipeThrough(new Base64EncoderStream());
  // Workers ignore a Content-Length header, and set their own from a FixedLengthStream.
  const size = request.headers.get("Content-Length");
  if (size !== null) body = body.pipeThrough(new FixedLengthStream(encodedLength(Number(size))));
  return new Response(body, { headers: { "Content-Type": "text/plain" } });
}

// Bad input shows after the status has gone out, and the client may see only a short file.
// store-decoded.js can answer 400 instead.
export function decodeBody(request) {
  const body = streamOf(request.body, { bulk: true }).pipeThrough(new Base64DecoderStream());
  return new Response(body, { headers: { "Content-Type": "application/octet-stream" } });
}
