export type { Bytes, Input } from "./chunks/chunk.js";
export type { DecodeOptions, EncodeOptions } from "./codec/options.js";
export type { Alphabet } from "./engines/alphabet.js";
export type { Engine } from "./engines/engine.js";
export type { JsonErrorCode } from "./json/error.js";
export { JsonError } from "./json/error.js";
export type { Field } from "./json/field.js";
export type {
  DocumentOptions,
  EndingOptions,
  FieldOptions,
  ParseJsonOptions,
} from "./json/options.js";
export type { Pointer } from "./json/pointer.js";
export { JsonFieldDecoderStream } from "./json/reading/field-decoder-stream.js";
export type { FieldHandler, FieldHandlers } from "./json/reading/handlers.js";
export { parseJson } from "./json/reading/parse-json.js";
export type { ParseJsonSequenceOptions } from "./json/reading/parse-json-sequence.js";
export { parseJsonSequence } from "./json/reading/parse-json-sequence.js";
export type { JsonSequenceOptions } from "./json/reading/sequence-decoder-stream.js";
export { JsonSequenceDecoderStream } from "./json/reading/sequence-decoder-stream.js";
export type { ReceiveErrorOptions } from "./json/receiving/error.js";
export { ReceiveError } from "./json/receiving/error.js";
export type { ReceiveJsonOptions } from "./json/receiving/receive-json.js";
export { receiveJson } from "./json/receiving/receive-json.js";
export type { IncomingRequest } from "./json/receiving/request.js";
export type { SendOptions } from "./json/sending/attempt.js";
export type { JsonBody, SendInit } from "./json/sending/json-body.js";
export { jsonBody } from "./json/sending/json-body.js";
export { Uploads } from "./json/sending/uploads.js";
export type { Base64Field, Base64FieldOptions } from "./json/writing/base64-field.js";
export { base64Field } from "./json/writing/base64-field.js";
export type { Progress, ReadOptions } from "./sources/progress.js";
export type { FileLike, Source } from "./sources/source.js";
export type { StageStream } from "./streams/stage-stream.js";
