export type { Bytes, Input } from "./chunks/chunk.js";
export type { PemBlock, PemOptions } from "./pem/decode-pem.js";
export { decodePem } from "./pem/decode-pem.js";
export type { PemStreamOptions } from "./pem/decoder-stream.js";
export { PemDecoderStream } from "./pem/decoder-stream.js";
export type { StageStream } from "./streams/stage-stream.js";
