export type { Bytes, Input } from "./chunks/chunk.js";
export type { PemBlock, PemOptions } from "./formats/pem/decode-pem.js";
export { decodePem } from "./formats/pem/decode-pem.js";
export type { PemStreamOptions } from "./formats/pem/decoder-stream.js";
export { PemDecoderStream } from "./formats/pem/decoder-stream.js";
export type { StageStream } from "./streams/stage-stream.js";
