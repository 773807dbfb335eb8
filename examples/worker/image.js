import { streamOf } from "base64-web-streams";
import { JsonFieldDecoderStream } from "base64-web-streams/json";

const failure = (reason) => new Response(`The image API failed: ${reason}\n`, { status: 502 });

export async function streamImage(_, { IMAGE_API }) {
  const upstream = await fetch(IMAGE_API);
  if (!upstream.ok) return failure(`status ${upstream.status}`);

  // Waiting for the first bytes turns an error object or an error page into a proper status.
  const reply = streamOf(upstream.body, { bulk: true });
  const image = reply.pipeThrough(new JsonFieldDecoderStream("/data/0/b64_json"));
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
