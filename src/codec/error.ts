import { releaseCallers } from "../platform/error-stack.js";

export type Base64ErrorCode =
  | "INVALID_CHARACTER"
  | "INVALID_PADDING"
  | "TRUNCATED_INPUT"
  | "NONZERO_TRAILING_BITS"
  | "INVALID_ENVELOPE";

/**
 * Input that is not base64 under the given options. The code and the offset are the same however
 * the input was split. The message never quotes the payload, which may be a secret.
 *
 * @example
 * ```ts
 * import { Base64Error, decode } from "base64-web-streams";
 *
 * try {
 *   decode("Pz8_");
 * } catch (error) {
 *   if (!(error instanceof Base64Error)) throw error;
 *   [error.code, error.offset]; // => ["INVALID_CHARACTER", 3]
 * }
 * ```
 */
export class Base64Error extends SyntaxError {
  override readonly name = "Base64Error";
  declare readonly code: Base64ErrorCode;
  /** From the start of the whole input: in bytes for bytes, and in code units for strings. */
  declare readonly offset: number;

  constructor(message: string, code: Base64ErrorCode, offset: number) {
    super(message);
    this.code = code;
    this.offset = offset;
    releaseCallers(this);
  }
}
