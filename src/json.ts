export { base64Field } from "./formats/json/base64-field.js";
export { jsonBody } from "./formats/json/body.js";
export { JsonError } from "./formats/json/error.js";
export { JsonFieldDecoderStream } from "./formats/json/field-decoder-stream.js";
export { parseJson } from "./formats/json/parse.js";
export type { Pointer } from "./formats/json/pointer.js";
