// npm run bench -- [runtime ...] [--only <pattern of contest names>] [--rounds <count>] [--write]
import { readFile, writeFile } from "node:fs/promises";
import { parseArgs } from "node:util";
import { BROWSERS } from "../runtimes/browsers.js";
import { callIn, RUNTIMES } from "../runtimes/index.js";
import { drawChart } from "./chart.js";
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
if (values.write && (values.only || positionals.length > 0))
  throw new Error("--write needs the whole run");

const results = {};
for (const runtime of positionals.length > 0 ? positionals : RUNTIMES) {
  console.error(`Measuring in ${runtime}`);
  const contests = BROWSERS.includes(runtime) ? "contests.js" : "node-stream-contests.js";
  const settings = { only: values.only, rounds: Number(values.rounds) };
  const options = { compatibilityDate: WORKER_DATE };
  results[runtime] = await callIn(runtime, new URL(contests, import.meta.url), settings, options);
}

const tables = drawTables(results);
console.log(tables);

if (values.write) {
  const page = await readFile("docs/performance.md", "utf8");
  const generated = /(?<=<!-- benchmark -->\n\n).*(?=<!-- \/benchmark -->)/s;
  await writeFile(
    "docs/performance.md",
    page.replace(generated, () => tables),
  );
  await writeFile("docs/performance.svg", drawChart(results));
}
