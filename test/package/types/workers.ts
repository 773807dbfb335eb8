import { Base64EncoderStream, encodedLength } from "base64-web-streams";

export default {
  fetch(request) {
    const sized = new FixedLengthStream(
      encodedLength(Number(request.headers.get("Content-Length"))),
    );
    return new Response(request.body?.pipeThrough(new Base64EncoderStream()).pipeThrough(sized));
  },
} satisfies ExportedHandler;
