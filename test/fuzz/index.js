// npm run fuzz -- [runtime ...] [--minutes <count>] [--seed <number>]
import { randomInt } from "node:crypto";
import { parseArgs } from "node:util";
import { callIn } from "../support/launchers/index.js";

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    minutes: { type: "string", default: "1" },
    seed: { type: "string", default: String(randomInt(2 ** 31)) },
  },
});
// Between them these two have every engine: Buffer in one, the base64 methods in the other.
const runtimes = positionals.length > 0 ? positionals : ["node-oldest", "node-current"];
const settings = { milliseconds: Number(values.minutes) * 60_000, seed: Number(values.seed) };
if (!(settings.milliseconds > 0) || !Number.isInteger(settings.seed)) {
  throw new Error("--minutes takes a positive number, and --seed an integer");
}

console.log(`Fuzzing for ${values.minutes} min with --seed ${values.seed}`);
await Promise.all(
  runtimes.map(async (runtime) => {
    const results = await callIn(runtime, new URL("run.js", import.meta.url), settings);
    for (const { name, runs, finding } of results) {
      console.log(`${runtime}: ${name}: ${runs} runs${finding ? `\n${finding}\n` : ""}`);
      if (finding) process.exitCode = 1;
    }
  }),
);
