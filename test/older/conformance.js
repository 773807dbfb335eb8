import { reportConformance } from "../runtimes/suites/conformance.js";
import { familyOf, OLDER_RUNTIMES } from "../support/launchers/versions.js";
import { leftOutIn } from "./left-out.js";

/** These have neither the base64 methods nor a global `Buffer`. */
const NO_NATIVE_ENGINE = ["deno-2.2", "workerd-2025", "firefox-102", "firefox-115", "firefox-128"];

/** Each family has its own test file, so that they run side by side. */
export function reportOlderConformance(family) {
  for (const runtime of OLDER_RUNTIMES.filter((one) => familyOf(one) === family)) {
    reportConformance(runtime, {
      only: "short",
      leftOut: leftOutIn(runtime),
      ...(NO_NATIVE_ENGINE.includes(runtime) && { engines: ["default", "portable", "simd"] }),
    });
  }
}
