// A Cloudflare Worker that converts bodies of any size in flat memory. It needs a compatibility
// date of 2024-12-16 or later.
//
//   POST /encode   bytes in, base64 out
//   POST /decode   base64 in, bytes out
//   GET /image     the PNG in the reply of the JSON API that the IMAGE_API variable names
import { Base64DecoderStream, Base64EncoderStream, encodedLength } from "base64-web-streams";
import { JsonFieldDecoderStream } from "base64-web-streams/json";

const bodyOf = (message) => message.body ?? new Blob([]).stream();

// As `source.pipeThrough(transform)`, which will do below a gigabyte. Whatever the transform, that
// keeps a little of a Worker's memory for every chunk, and this keeps none.
function pipe(source, { writable, readable }) {
  const reader = source.getReader();
  const writer = writable.getWriter();
  const pump = async () => {
    for (let read = await reader.read(); !read.done; read = await reader.read()) {
      await writer.write(read.value);
    }
    await writer.close();
  };
  pump().catch((reason) => Promise.allSettled([writer.abort(reason), reader.cancel(reason)]));
  return readable;
}

function encodeBody(request) {
  let body = pipe(bodyOf(request), new Base64EncoderStream());
  // Workers ignore a Content-Length header, and set their own from a FixedLengthStream.
  const size = request.headers.get("Content-Length");
  if (size !== null) body = pipe(body, new FixedLengthStream(encodedLength(Number(size))));
  return new Response(body, { headers: { "Content-Type": "text/plain" } });
}

// Whitespace and padding hide the decoded size. Bad input shows after the status has gone out, so
// it breaks the response off, and the client sees an error instead of a short file.
function decodeBody(request) {
  const body = pipe(bodyOf(request), new Base64DecoderStream());
  return new Response(body, { headers: { "Content-Type": "application/octet-stream" } });
}

async function streamImage(_, { IMAGE_API }) {
  const upstream = await fetch(IMAGE_API);
  const failure = (reason) => new Response(`The image API failed: ${reason}\n`, { status: 502 });
  if (!upstream.ok) return failure(`status ${upstream.status}`);

  // Waiting for the first bytes turns an error object or an error page into a proper status.
  const image = pipe(bodyOf(upstream), new JsonFieldDecoderStream("/data/0/b64_json"));
  const reader = image.getReader();
  const first = await reader.read().catch((error) => ({ error }));
  if (!first.value) return failure(first.error?.message ?? "the image is empty");

  const body = new ReadableStream({
    start: (controller) => controller.enqueue(first.value),
    async pull(controller) {
      const { done, value } = await reader.read();
      if (done) controller.close();
      else controller.enqueue(value);
    },
    cancel: (reason) => reader.cancel(reason),
  });
  return new Response(body, { headers: { "Content-Type": "image/png" } });
}

const ROUTES = new Map([
  ["POST /encode", encodeBody],
  ["POST /decode", decodeBody],
  ["GET /image", streamImage],
]);

export default {
  fetch(request, environment) {
    const route = ROUTES.get(`${request.method} ${new URL(request.url).pathname}`);
    if (route) return route(request, environment);
    return new Response(`Try ${[...ROUTES.keys()].join(", ")}\n`, { status: 404 });
  },
};
