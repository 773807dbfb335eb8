export { PemDecoderStream } from "./formats/pem/decoder-stream.js";
