export type { Bytes, Input } from "./chunks/chunk.js";
export type { EncodedChunk, OutputKind, OutputOption } from "./codec/options.js";
export { DataUrlDecoderStream } from "./formats/data-url/decoder-stream.js";
export { DataUrlEncoderStream } from "./formats/data-url/encoder-stream.js";
export type { StageStream } from "./streams/stage-stream.js";
