import { reportConformance } from "../runtimes/suites/conformance.js";
import { OLDER_RUNTIMES } from "../support/launchers/versions.js";
import { leftOutIn } from "./left-out.js";

/** These have neither the base64 methods nor a global `Buffer`. */
const NO_NATIVE_ENGINE = ["deno-2.2", "workerd-2025", "firefox-102", "firefox-115", "firefox-128"];

for (const runtime of OLDER_RUNTIMES) {
  reportConformance(runtime, {
    only: "short",
    leftOut: leftOutIn(runtime),
    ...(NO_NATIVE_ENGINE.includes(runtime) && { engines: ["default", "portable", "simd"] }),
  });
}
