import { nativeEngine, portableEngine, simdEngine } from "base64-web-streams/engines";

const candidates = { portable: portableEngine(), native: nativeEngine(), simd: simdEngine() };

/** The engines of this runtime. The tests that launch it check that none is missing. */
export const ENGINES = {
  default: undefined,
  ...Object.fromEntries(Object.entries(candidates).filter(([, engine]) => engine)),
};
