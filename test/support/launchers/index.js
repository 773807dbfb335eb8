// One launcher per runtime, shared by the tests and the benchmark.
import { BROWSERS, callInBrowser } from "./browsers.js";
import { callInProcess, SCRIPT_RUNTIMES } from "./processes.js";
import { withStage } from "./stage.js";
import { callInWorkerd } from "./workerd.js";

export const RUNTIMES = [...SCRIPT_RUNTIMES, "workerd", ...BROWSERS];

/** Calls a module's default export in a runtime. The argument and the result travel as JSON. */
export function callIn(runtime, moduleUrl, argument = {}, options = {}) {
  if (!RUNTIMES.includes(runtime)) {
    throw new Error(`Unknown runtime "${runtime}". Choose from ${RUNTIMES.join(", ")}.`);
  }
  return withStage(moduleUrl, (folder) => {
    if (runtime === "workerd") return callInWorkerd(folder, argument, options);
    const call = BROWSERS.includes(runtime) ? callInBrowser : callInProcess;
    return call(runtime, folder, argument, options);
  });
}
