import { Base64DecoderStream, decode } from "base64-web-streams";
import { ReceiveError, receiveJson } from "base64-web-streams/json";

export const blob = new Blob([decode("a2l3aQ==")]);
export const text = blob
  .stream()
  .pipeThrough(new Base64DecoderStream())
  .pipeThrough(new TextDecoderStream());

export const receive = (request: Request): Promise<Response> =>
  receiveJson(request, {}, { maxBytes: undefined }).then(
    () => new Response(),
    (error) => (error instanceof ReceiveError ? error.getResponse() : Promise.reject(error)),
  );
