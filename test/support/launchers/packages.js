// Installs the packages of a folder that has its own package.json.
import { existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { xSync } from "tinyexec";
import { familyOf } from "./versions.js";

export const EXE = process.platform === "win32" ? ".exe" : "";

/** Where the packages of test/support/libraries appear, once a test command has installed them. */
export const LIBRARIES = "test/node_modules";

/** Without these, even the install of a local file asks the registry. */
export const NO_REPORTS = ["--no-audit", "--no-fund", "--no-update-notifier"];

/** The programs themselves: npm's links in `.bin` need a shell on Windows. */
const RUNTIMES = {
  node: (folder) => join(folder, `bin/node${EXE}`),
  bun: (folder) => join(folder, "bin/bun.exe"),
  deno: (folder) => join(folder, `deno${EXE}`),
  workerd: (folder) => createRequire(import.meta.url)(folder).default,
};

export const runtimeIn = (folder, runtime) =>
  RUNTIMES[familyOf(runtime)](join(folder, "node_modules", runtime));

/** Keeps an installer's chatter out of the benchmark's tables. */
const TO_STANDARD_ERROR = ["ignore", 2, 2];

/** Unlike `spawnSync`, this finds `npm` and `npx` on Windows. */
export const runInstaller = (command, flags, cwd) =>
  xSync(command, flags, { nodeOptions: { cwd, stdio: TO_STANDARD_ERROR } }).exitCode === 0;

function starts(folder, runtime) {
  try {
    const { exitCode, stdout } = xSync(runtimeIn(folder, runtime), ["--version"]);
    return exitCode === 0 && /\d/.test(stdout);
  } catch {
    return false;
  }
}

/** A runtime's package gets its program from an install script, which npm may skip and still succeed. */
function checkRuntimes(folder, { dependencies }) {
  const isRuntime = (name) => familyOf(name) in RUNTIMES && !name.startsWith("node-fetch");
  const runtimes = Object.keys(dependencies).filter(isRuntime);
  const missing = runtimes.filter((runtime) => !starts(folder, runtime));
  if (missing.length === 0) return;
  throw new Error(
    `These programs do not start: ${missing.join(", ")}. Each needs its package's install script.\n` +
      "If your npm settings have ignore-scripts, run the command again with --ignore-scripts=false.\n" +
      `Otherwise, check that allowScripts in ${join(folder, "package.json")} names each package.`,
  );
}

/** Installs only if the folder's package files have changed since the last success. */
export function installPackages(folder) {
  const read = (name) => readFileSync(join(folder, name), "utf8");
  const wanted = read("package.json") + read("package-lock.json");
  const packages = join(folder, "node_modules");
  const stamp = join(packages, ".installed-lock");
  if (existsSync(stamp) && readFileSync(stamp, "utf8") === wanted) return packages;

  console.error(`Installing the packages of ${folder}`);
  // npm runs no install script for a package that a failed attempt has left here.
  rmSync(packages, { recursive: true, force: true });
  // `npm ci` would refuse a lock file that lists a runtime's binaries for only some systems.
  if (!runInstaller("npm", ["install", "--no-save", ...NO_REPORTS], folder)) {
    throw new Error(`npm install failed in ${folder}`);
  }
  checkRuntimes(folder, JSON.parse(read("package.json")));
  writeFileSync(stamp, wanted);
  return packages;
}
