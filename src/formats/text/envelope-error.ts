import { fault } from "../../codec/causes.js";
import type { Base64Error } from "../../codec/error.js";

/** A fault in the text around the base64. */
export function envelopeError(problem: string, offset: number, advice: string): Base64Error {
  return fault("INVALID_ENVELOPE", problem, offset, advice);
}
