import { Base64EncoderStream, encodedLength } from "base64-web-streams";
import { ReceiveError, receiveJson } from "base64-web-streams/json";

export default {
  fetch(request) {
    const sized = new FixedLengthStream(
      encodedLength(Number(request.headers.get("Content-Length"))),
    );
    return new Response(request.body?.pipeThrough(new Base64EncoderStream()).pipeThrough(sized));
  },
} satisfies ExportedHandler;

export const receive = (request: Request): Promise<Response> =>
  receiveJson(request, {}, { maxBytes: undefined }).then(
    () => new Response(),
    (error) => (error instanceof ReceiveError ? error.getResponse() : Promise.reject(error)),
  );
