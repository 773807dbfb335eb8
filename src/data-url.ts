export type { Bytes, Input } from "./chunks/chunk.js";
export type { EncodedChunk, OutputKind, OutputOption } from "./codec/options.js";
export type { DecodedDataUrl } from "./data-url/decode-data-url.js";
export { decodeDataUrl } from "./data-url/decode-data-url.js";
export { DataUrlDecoderStream } from "./data-url/decoder-stream.js";
export { DataUrlEncoderStream } from "./data-url/encoder-stream.js";
export type { StageStream } from "./streams/stage-stream.js";
