import { type Engine, engineOf } from "./engines/engine.js";
import { nativeDecoder } from "./engines/native-decoder.js";
import { nativeEncoder } from "./engines/native-encoder.js";
import { portableDecoder } from "./engines/portable-decoder.js";
import { portableEncoder } from "./engines/portable-encoder.js";
import { canUseSetFromBase64, canUseToBase64 } from "./platform/base64-methods.js";
import { hasNodeBuffer } from "./platform/node-buffer.js";

export type { Engine } from "./engines/engine.js";
export { simdEngine } from "./engines/simd.js";

/**
 * The engine in plain TypeScript. It runs anywhere, and supports every alphabet.
 *
 * @example
 * ```ts
 * import { encode } from "base64-web-streams";
 * import { portableEngine } from "base64-web-streams/engines";
 *
 * encode("kiwi", { engine: portableEngine() }); // => "a2l3aQ=="
 * ```
 */
export function portableEngine(): Engine {
  return engineOf(portableEncoder, portableDecoder);
}

/**
 * The engine that calls the runtime's own code: `Uint8Array`'s base64 methods, or else Node's
 * `Buffer`. If the runtime has neither, this returns `undefined`, which selects the default engine.
 * A polyfill, or a method with a known fault, is not used.
 *
 * @example
 * ```ts
 * import { encode } from "base64-web-streams";
 * import { nativeEngine } from "base64-web-streams/engines";
 *
 * encode("kiwi", { engine: nativeEngine() }); // => "a2l3aQ=="
 * ```
 */
export function nativeEngine(): Engine | undefined {
  const hasNativeCode = canUseToBase64() || canUseSetFromBase64() || hasNodeBuffer();
  return hasNativeCode ? engineOf(nativeEncoder, nativeDecoder) : undefined;
}
