import { type Input, toChunk } from "../chunks/chunk.js";
import { encodeUtf8 } from "../chunks/utf8.js";
import { EncoderCore } from "../codec/encoding/encoder-core.js";
import type { EncodeOptions } from "../codec/options.js";
import { checkCount } from "../utils/arguments.js";
import { encodeDirectly } from "./shortcuts.js";
import { apartFrom, checkRoom, checkTarget, isOrdinary } from "./target.js";

/**
 * Encodes bytes, or a string as UTF-8. A result too long for a string throws a `RangeError`.
 *
 * @example
 * ```ts
 * import { encode } from "base64-web-streams";
 *
 * encode(Uint8Array.of(251, 255)); // => "+/8="
 * ```
 */
export function encode(data: Input, options?: EncodeOptions): string {
  const chunk = toChunk(data);
  const direct = options === undefined ? encodeDirectly(chunk) : undefined;
  return direct ?? new EncoderCore(options, "string").finish(chunk);
}

/**
 * Encodes into `target`, and returns the number of bytes written. The rest of `target` is
 * unchanged. If `target` is too small, this throws a `RangeError`.
 *
 * @example
 * ```ts
 * import { encodeInto } from "base64-web-streams";
 *
 * encodeInto("kiwi", new Uint8Array(16)); // => 8
 * ```
 */
export function encodeInto(data: Input, target: Uint8Array, options?: EncodeOptions): number {
  const encoder = new EncoderCore(options, "bytes");
  checkTarget(target);
  const chunk = toChunk(data);
  const bytes = typeof chunk === "string" ? encodeUtf8(chunk) : apartFrom(target, chunk);
  const length = checkRoom(target, encoder.measure(bytes.length));
  if (length === 0) return 0;
  if (isOrdinary(target)) encoder.finish(bytes, target);
  else target.set(encoder.finish(bytes));
  return length;
}

/**
 * The exact length of the encoding of `byteLength` bytes, with padding and line endings. A result
 * above `Number.MAX_SAFE_INTEGER` throws a `RangeError`.
 *
 * @example
 * ```ts
 * import { encodedLength, MIME } from "base64-web-streams";
 *
 * encodedLength(100, MIME); // => 138
 * ```
 */
export function encodedLength(byteLength: number, options?: EncodeOptions): number {
  const length = new EncoderCore(options).measure(checkCount("byteLength", byteLength));
  return checkCount("The encoded length", length);
}
