import { cpSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { x } from "tinyexec";
import { expect } from "vitest";
import { linkFolder } from "./launchers/folder.js";
import { installPackages, NO_REPORTS } from "./launchers/packages.js";
import { runScript } from "./launchers/processes.js";

const FILES = [
  ".config",
  ".gitignore",
  "docs",
  "examples",
  "src",
  "LICENSE",
  "README.md",
  "package.json",
  "package-lock.json",
  "tsconfig.json",
];

/** Unlike `execFile`, this finds `npm` and `npx` on Windows. */
export async function run(command, commandArguments, cwd) {
  const result = await x(command, commandArguments, { nodeOptions: { cwd }, nodePath: false });
  if (result.exitCode === 0) return result;
  throw new Error(`${command} ${commandArguments.join(" ")}\n${result.stdout}\n${result.stderr}`);
}

/** Packing builds. In a copy, that cannot pull dist/ from under the other tests. */
export async function pack(root) {
  const repository = join(root, "repository");
  for (const file of FILES) cpSync(file, join(repository, file), { recursive: true });
  // What a visitor uploaded to the demo must never be published.
  mkdirSync(join(repository, "examples/upload/.uploads"), { recursive: true });
  writeFileSync(join(repository, "examples/upload/.uploads/private"), "");
  linkFolder("node_modules", join(repository, "node_modules"));
  const { stdout } = await run("npm", ["pack", "--silent", "--pack-destination", root], repository);
  return { repository, tarball: join(root, stdout.trim()) };
}

/** Makes a new project that depends on the package. */
export async function install(cwd, specifier, { type = "module", flags = [] } = {}) {
  mkdirSync(cwd);
  writeFileSync(join(cwd, "package.json"), JSON.stringify({ type }));
  await run("npm", ["install", "--prefer-offline", ...NO_REPORTS, ...flags, specifier], cwd);
  return cwd;
}

/** Installs an application's own packages, and puts the packed package among them. */
export async function installInApplication(application, root) {
  const installed = join(installPackages(application), "base64-web-streams");
  const { tarball } = await pack(root);
  rmSync(installed, { recursive: true, force: true });
  mkdirSync(installed);
  await run("tar", ["-xzf", tarball, "--strip-components=1"], installed);
}

/** Runs a script that uses the installed package, and prints what the fixtures print. */
export async function expectMainJob(runtime, script, cwd) {
  expect((await runScript(runtime, [script], { cwd })).stdout).toBe("a2l3aQ== true\n");
}
