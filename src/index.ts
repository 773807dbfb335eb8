export type { Bytes, Input } from "./chunks/chunk.js";
export type { Base64ErrorCode } from "./codec/error.js";
export { Base64Error } from "./codec/error.js";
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
export { customAlphabet } from "./functions/custom-alphabet.js";
export {
  decode,
  decodedLength,
  decodeInto,
  isBase64,
  maxDecodedLength,
} from "./functions/decode.js";
export { decodeText } from "./functions/decode-text.js";
export { encode, encodedLength, encodeInto } from "./functions/encode.js";
export { Base64Decoder, Base64Encoder } from "./functions/incremental.js";
export type { Progress, ReadOptions } from "./sources/progress.js";
export type { FileLike, Source } from "./sources/source.js";
export type { SourceChunk, StreamOfOptions } from "./sources/stream-of.js";
export { streamOf } from "./sources/stream-of.js";
export type { DrainOptions } from "./sources/with-drain.js";
export { withDrain } from "./sources/with-drain.js";
export { Base64DecoderStream } from "./streams/decoder-stream.js";
export { Base64EncoderStream } from "./streams/encoder-stream.js";
export type { WrappedChunk } from "./streams/line-wrap-stream.js";
export { LineWrapStream } from "./streams/line-wrap-stream.js";
export type { StageStream } from "./streams/stage-stream.js";
