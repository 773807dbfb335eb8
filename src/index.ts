export type { Bytes, Input } from "./chunks/chunk.js";
export { customAlphabet } from "./codec/custom-alphabet.js";
export {
  decode,
  decodedLength,
  decodeInto,
  isBase64,
  maxDecodedLength,
} from "./codec/decoding/decode.js";
export { encode, encodedLength, encodeInto } from "./codec/encoding/encode.js";
export type { Base64ErrorCode } from "./codec/error.js";
export { Base64Error } from "./codec/error.js";
export { Base64Decoder, Base64Encoder } from "./codec/incremental.js";
export type {
  DecodeOptions,
  EncodedChunk,
  EncodeOptions,
  OutputKind,
  OutputOption,
  WrapOptions,
} from "./codec/options.js";
export type { Preset } from "./codec/presets.js";
export { BASE64URL, MIME, PEM } from "./codec/presets.js";
export type { Alphabet } from "./engines/alphabet.js";
export type { Engine } from "./engines/engine.js";
export { Base64DecoderStream } from "./streams/decoder-stream.js";
export { Base64EncoderStream } from "./streams/encoder-stream.js";
export type { WrappedChunk } from "./streams/line-wrap-stream.js";
export { LineWrapStream } from "./streams/line-wrap-stream.js";
export type { Progress, ReadOptions } from "./streams/progress.js";
export type { Source } from "./streams/sources/source.js";
export type { StageStream } from "./streams/stage-stream.js";
export type { SourceChunk } from "./streams/stream-of.js";
export { streamOf } from "./streams/stream-of.js";
