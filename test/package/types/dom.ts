import { Base64DecoderStream, decode } from "base64-web-streams";

export const blob = new Blob([decode("a2l3aQ==")]);
export const text = blob
  .stream()
  .pipeThrough(new Base64DecoderStream())
  .pipeThrough(new TextDecoderStream());
