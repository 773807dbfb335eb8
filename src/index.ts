export type { Input } from "./chunks/chunk.js";
export { customAlphabet } from "./codec/custom-alphabet.js";
export {
  decode,
  decodedLength,
  decodeInto,
  isBase64,
  maxDecodedLength,
} from "./codec/decoding/decode.js";
export { encode, encodedLength, encodeInto } from "./codec/encoding/encode.js";
export { Base64Error } from "./codec/error.js";
export { Base64Decoder, Base64Encoder } from "./codec/incremental.js";
export type { DecodeOptions } from "./codec/options.js";
export { BASE64URL, MIME, PEM } from "./codec/presets.js";
export type { Alphabet } from "./engines/alphabet.js";
export { Base64DecoderStream } from "./streams/decoder-stream.js";
export { Base64EncoderStream } from "./streams/encoder-stream.js";
export { LineWrapStream } from "./streams/line-wrap-stream.js";
export { streamOf } from "./streams/stream-of.js";
