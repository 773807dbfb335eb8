// Launchers for the runtimes that run a script from the command line.
import { execFile } from "node:child_process";
import { once } from "node:events";
import { readFile, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { promisify } from "node:util";
import { waitFor } from "../waiting.js";
import { npmExecutable } from "./executables.js";
import { familyOf } from "./versions.js";

export const SCRIPT_RUNTIMES = ["node-oldest", "node-current", "bun", "deno"];

/** Runs a script, and resolves with its `stdout` and `stderr`. The promise has its `child`. */
export function runScript(runtime, scriptArguments, options) {
  const flags = familyOf(runtime) === "deno" ? ["run", "--allow-all", "--no-lock"] : [];
  return promisify(execFile)(npmExecutable(runtime), [...flags, ...scriptArguments], {
    env: { ...process.env, DENO_NO_UPDATE_CHECK: "1", DO_NOT_TRACK: "1", NO_COLOR: "1" },
    ...options,
  });
}

/** Runs a module's text in the oldest Node. */
export const evaluateInNode = (code, ...flags) =>
  runScript("node-oldest", [...flags, "--input-type=module", "--eval", code]);

/** Starts a script that prints the loopback port on which it listens. */
export async function startServerScript(runtime, path, cwd) {
  const running = runScript(runtime, [path], { cwd, maxBuffer: Infinity });
  const exited = running.then(() => Promise.reject(new Error(`${path} ended before it listened`)));
  const printed = Promise.race([once(running.child.stdout, "data"), exited]);
  const [port] = await waitFor(`${path} to print its port`, printed);
  const { child } = running;
  return {
    url: `http://127.0.0.1:${Number(port)}`,
    pid: child.pid,
    stop: () => child.kill("SIGKILL"),
  };
}

export async function callInProcess(runtime, folder, argument, { prelude = "" }) {
  await writeFile(join(folder, "package.json"), '{ "type": "module" }');
  await writeFile(
    join(folder, "host.js"),
    `import { writeFileSync } from "node:fs";
     ${prelude}
     const { default: run } = await import("./main.js");
     writeFileSync("result.json", JSON.stringify(await run(${JSON.stringify(argument)})));`,
  );
  await runScript(runtime, ["host.js"], { cwd: folder });
  return JSON.parse(await readFile(join(folder, "result.json"), "utf8"));
}
