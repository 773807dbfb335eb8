import { Base64DecoderStream } from "base64-web-streams";
import { DataUrlDecoderStream } from "base64-web-streams/data-url";
import { JsonFieldDecoderStream, JsonSequenceDecoderStream } from "base64-web-streams/json";
import { PemDecoderStream } from "base64-web-streams/pem";

/** Every stream that decodes, by name. */
export const READERS = {
  Base64DecoderStream: (options) => new Base64DecoderStream(options),
  DataUrlDecoderStream: () => new DataUrlDecoderStream(),
  PemDecoderStream: (options) => new PemDecoderStream(options),
  JsonFieldDecoderStream: (options, pointer) => new JsonFieldDecoderStream(pointer, options),
  JsonSequenceDecoderStream: (options, pointer) => new JsonSequenceDecoderStream(pointer, options),
};
