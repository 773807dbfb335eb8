import { releaseStackFrames } from "../platform/error-stack.js";

export type JsonErrorCode =
  | "INVALID_JSON"
  | "FIELD_NOT_FOUND"
  | "NOT_A_STRING"
  | "DUPLICATE_FIELD"
  | "LIMIT_EXCEEDED"
  | "REMOTE_ERROR"
  | "UNFINISHED";

/**
 * The JSON is invalid, lacks the field, exceeds a limit, or reports an error from the API. `code`
 * says which. Bad base64 inside the field is a `Base64Error` instead.
 *
 * @example
 * ```ts
 * import { JsonError, parseJson } from "base64-web-streams/json";
 *
 * const error = await parseJson(new Blob(["<html>"]).stream(), {}).catch((reason) => reason);
 * error instanceof JsonError && error.code; // => "INVALID_JSON"
 * ```
 */
export class JsonError extends SyntaxError {
  override readonly name = "JsonError";
  readonly code: JsonErrorCode;
  /** Where the error is in the whole input: in bytes, or in UTF-16 code units for strings. */
  readonly offset: number;
  /** The field's pointer, if the error concerns one field. A missing field's may have a `*`. */
  declare readonly pointer?: string | undefined;

  constructor(message: string, code: JsonErrorCode, offset: number, options?: { cause?: unknown }) {
    super(message, options);
    this.code = code;
    this.offset = offset;
    releaseStackFrames(this);
  }
}
