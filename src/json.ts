export { JsonError } from "./formats/json/reading/error.js";
export { JsonFieldDecoderStream } from "./formats/json/reading/field-decoder-stream.js";
export { parseJson } from "./formats/json/reading/parse/parse.js";
export type { Pointer } from "./formats/json/reading/pointer.js";
export { JsonSequenceDecoderStream } from "./formats/json/reading/sequence/decoder-stream.js";
export { base64Field } from "./formats/json/writing/base64-field.js";
export { jsonBody } from "./formats/json/writing/body.js";
