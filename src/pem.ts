export { decodePem } from "./formats/pem/decode-pem.js";
export { PemDecoderStream } from "./formats/pem/decoder-stream.js";
