// npm run bench -- [runtime ...] [--only <pattern of contest names>] [--rounds <count>] [--write]
import { parseArgs } from "node:util";
import { BROWSERS } from "../support/launchers/browsers.js";
import { callIn, RUNTIMES } from "../support/launchers/index.js";
import { measurePacedBodies } from "./paced-bodies/index.js";
import { measurePickedFiles } from "./picked-files/index.js";
import { publish } from "./publish.js";
import { measureRealBodies } from "./real-bodies/index.js";
import { measureReceiving } from "./receiving.js";
import { drawTables } from "./tables.js";

/** From this date a Worker has Node's streams, which the rivals need. */
const WORKER_DATE = "2026-08-04";

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    only: { type: "string", default: "" },
    rounds: { type: "string", default: "21" },
    write: { type: "boolean" },
  },
});
if (values.write && (values.only || positionals.length > 0)) {
  throw new Error("--write needs the whole run");
}

const results = {};
for (const runtime of positionals.length > 0 ? positionals : RUNTIMES) {
  console.error(`Measuring in ${runtime}`);
  const contests = BROWSERS.includes(runtime) ? "contests.js" : "node-stream-contests.js";
  const settings = { only: values.only, rounds: Number(values.rounds) };
  const options = { compatibilityDate: WORKER_DATE };
  results[runtime] = await callIn(runtime, new URL(contests, import.meta.url), settings, options);
  if (new RegExp(values.only).test("real bodies")) {
    results[runtime].realBodies = await measureRealBodies(
      runtime,
      Math.min(5, settings.rounds),
      options,
    );
  }
  if (!BROWSERS.includes(runtime) && new RegExp(values.only).test("paced bodies")) {
    results[runtime].paced = await measurePacedBodies(
      runtime,
      Math.min(5, settings.rounds),
      options,
    );
  }
  if (!BROWSERS.includes(runtime) && new RegExp(values.only).test("receiving")) {
    results[runtime].receiving = await measureReceiving(runtime, settings.rounds);
  }
  if (BROWSERS.includes(runtime) && new RegExp(values.only).test("picked files")) {
    results[runtime].pickedFiles = await measurePickedFiles(runtime, Math.min(3, settings.rounds));
  }
}

console.log(drawTables(results));
if (values.write) await publish(results);
