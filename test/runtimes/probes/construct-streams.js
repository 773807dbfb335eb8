import { Base64DecoderStream, Base64EncoderStream, LineWrapStream } from "base64-web-streams";

export default () =>
  [Base64EncoderStream, Base64DecoderStream, LineWrapStream].map((Stream) => {
    try {
      new Stream();
      return "constructed";
    } catch (error) {
      return error.message;
    }
  });
