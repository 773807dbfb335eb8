import { type Engine, engineOf } from "./engines/engine.js";
import { nativeDecoder } from "./engines/native-decoder.js";
import { nativeEncoder } from "./engines/native-encoder.js";
import { portableDecoder } from "./engines/portable-decoder.js";
import { portableEncoder } from "./engines/portable-encoder.js";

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
  const encoding = nativeEncoder();
  const decoding = nativeDecoder();
  return encoding && decoding && engineOf(encoding, decoding);
}
