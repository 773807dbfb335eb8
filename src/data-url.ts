export { DataUrlDecoderStream } from "./formats/data-url/decoder-stream.js";
export { DataUrlEncoderStream } from "./formats/data-url/encoder-stream.js";
