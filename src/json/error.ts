import { releaseCallers } from "../platform/error-stack.js";

export type JsonErrorCode =
  | "INVALID_JSON"
  | "FIELD_NOT_FOUND"
  | "NOT_A_STRING"
  | "DUPLICATE_FIELD"
  | "LIMIT_EXCEEDED"
  | "REMOTE_ERROR"
  | "UNFINISHED";

/**
 * A document that is not JSON, that does not hold the field once, as a string, or that reports its
 * sender's failure, or a reply that lacks its ending.
 * Bad base64 inside the field is a `Base64Error` instead.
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
  /** From the start of the document: in bytes for bytes, and in code units for strings. */
  readonly offset: number;

  constructor(message: string, code: JsonErrorCode, offset: number, options?: { cause?: unknown }) {
    super(message, options);
    this.code = code;
    this.offset = offset;
    releaseCallers(this);
  }
}
