export type { Bytes, Input } from "./chunks/chunk.js";
export type { DecodeOptions, EncodeOptions } from "./codec/options.js";
export type { Alphabet } from "./engines/alphabet.js";
export type { Engine } from "./engines/engine.js";
export type { JsonErrorCode } from "./formats/json/reading/error.js";
export { JsonError } from "./formats/json/reading/error.js";
export { JsonFieldDecoderStream } from "./formats/json/reading/field-decoder-stream.js";
export type { Field } from "./formats/json/reading/fields/field.js";
export type {
  DocumentOptions,
  EndingOptions,
  FieldOptions,
} from "./formats/json/reading/options.js";
export type { FieldHandler, FieldHandlers } from "./formats/json/reading/parse/handlers.js";
export { parseJson } from "./formats/json/reading/parse/parse.js";
export type { ParseJsonSequenceOptions } from "./formats/json/reading/parse/parse-sequence.js";
export { parseJsonSequence } from "./formats/json/reading/parse/parse-sequence.js";
export type { ParseJsonOptions } from "./formats/json/reading/parse/run.js";
export type { Pointer } from "./formats/json/reading/pointer.js";
export type { JsonSequenceOptions } from "./formats/json/reading/sequence/decoder-stream.js";
export { JsonSequenceDecoderStream } from "./formats/json/reading/sequence/decoder-stream.js";
export type { SendOptions } from "./formats/json/sending/attempt.js";
export type { JsonBody, SendInit } from "./formats/json/sending/body.js";
export { jsonBody } from "./formats/json/sending/body.js";
export { Uploads } from "./formats/json/sending/uploads.js";
export type { Base64Field, Base64FieldOptions } from "./formats/json/writing/base64-field.js";
export { base64Field } from "./formats/json/writing/base64-field.js";
export type { Progress, ReadOptions } from "./streams/progress.js";
export type { Source } from "./streams/sources/source.js";
export type { StageStream } from "./streams/stage-stream.js";
