// npm run test:quick -- [part of a case's name]
import { once } from "node:events";
import { writeFile } from "node:fs/promises";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { Worker } from "node:worker_threads";
import { withStage } from "../support/launchers/stage.js";

/** Each thread takes the next case that no other has. */
const THREAD = `
  import { parentPort, workerData } from "node:worker_threads";
  import run, { CASES } from "./main.js";
  const { only, taken } = workerData;
  const names = [...CASES.keys()].filter((name) => name.includes(only));
  const failures = {};
  for (let name; (name = names[Atomics.add(taken, 0, 1)]); ) {
    Object.assign(failures, (await run({ only: name })).failures);
  }
  parentPort.postMessage(failures);`;

const only = process.argv.slice(2).join(" ");
const workerData = { only, taken: new Int32Array(new SharedArrayBuffer(4)) };

const reports = await withStage(
  new URL("../conformance/index.js", import.meta.url),
  async (folder) => {
    await writeFile(join(folder, "package.json"), '{ "type": "module" }');
    await writeFile(join(folder, "thread.js"), THREAD);
    const start = () => once(new Worker(join(folder, "thread.js"), { workerData }), "message");
    return Promise.all(Array.from({ length: Math.min(4, availableParallelism()) }, start));
  },
);
const outcomes = reports.flatMap(([failures]) => Object.entries(failures));
if (outcomes.length === 0) throw new Error(`No case has "${only}" in its name`);

const failures = outcomes.filter(([, failure]) => failure);
for (const [name, failure] of failures) console.error(`FAIL ${name}\n${failure}\n`);
console.log(`${outcomes.length - failures.length} passed, ${failures.length} failed`);
process.exitCode = failures.length > 0 ? 1 : 0;
