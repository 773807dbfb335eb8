// npm run test:quick -- [--all] [part of a case's name]
import { once } from "node:events";
import { writeFile } from "node:fs/promises";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { Worker } from "node:worker_threads";
import { withStage } from "../support/launchers/stage.js";

/** Each thread takes the next case that no other has. */
const THREAD = `
  import { parentPort, workerData } from "node:worker_threads";
  import { CASES, effort, LONG_CASES, runCase } from "./main.js";
  const { only, isThorough, taken } = workerData;
  if (!isThorough) effort.shareOfRuns = 0.1;
  const matching = [...CASES.keys()].filter((name) => name.includes(only));
  const names = matching.filter((name) => isThorough || !LONG_CASES.has(name));
  const outcomes = [];
  for (let name; (name = names[Atomics.add(taken, 0, 1)]); ) outcomes.push([name, await runCase(name)]);
  parentPort.postMessage({ outcomes, leftOut: matching.length - names.length });`;

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { all: { type: "boolean" } },
});
const only = positionals.join(" ");
const taken = new Int32Array(new SharedArrayBuffer(4));
const workerData = { only, isThorough: values.all || only !== "", taken };

const reports = await withStage(
  new URL("../conformance/index.js", import.meta.url),
  async (folder) => {
    await writeFile(join(folder, "package.json"), '{ "type": "module" }');
    await writeFile(join(folder, "thread.js"), THREAD);
    const start = async () =>
      (await once(new Worker(join(folder, "thread.js"), { workerData }), "message"))[0];
    return Promise.all(Array.from({ length: Math.min(4, availableParallelism()) }, start));
  },
);
const outcomes = reports.flatMap((report) => report.outcomes);
if (outcomes.length === 0) throw new Error(`No case has "${only}" in its name`);

const failures = outcomes.filter(([, failure]) => failure);
for (const [name, failure] of failures) console.error(`FAIL ${name}\n${failure}\n`);
const [{ leftOut }] = reports;
const rest = leftOut > 0 ? `. ${leftOut} long cases were left out: add --all to run them` : "";
console.log(`${outcomes.length - failures.length} passed, ${failures.length} failed${rest}`);
process.exitCode = failures.length > 0 ? 1 : 0;
