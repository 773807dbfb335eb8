import { Base64DecoderStream, Base64EncoderStream } from "base64-web-streams";
import { jsonBody } from "base64-web-streams/json";

/** Takes base64, uploads its bytes as JSON, and answers with the API's reply in base64. */
export async function relay(request) {
  const content = request.body.pipeThrough(new Base64DecoderStream());
  const reply = await jsonBody({ content }).send(process.env.API + request.headers.get("X-Path"));
  return new Response(reply.body.pipeThrough(new Base64EncoderStream()), { status: reply.status });
}
