import { execFile } from "node:child_process";
import { cpSync, mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { promisify } from "node:util";

const FILES = [
  ".config",
  "docs",
  "src",
  "LICENSE",
  "README.md",
  "package.json",
  "package-lock.json",
  "tsconfig.json",
];
const IDENTITY = ["user.name=test", "user.email=test@example.com", "commit.gpgsign=false"];

export const run = (command, commandArguments, cwd) =>
  promisify(execFile)(command, commandArguments, { cwd }).catch((error) => {
    throw new Error(`${error.message}\n${error.stdout}`);
  });

/** Packing builds. In a copy, that cannot pull dist/ from under the other tests. */
export async function pack(root) {
  const repository = join(root, "repository");
  for (const file of FILES) cpSync(file, join(repository, file), { recursive: true });
  const commit = [...IDENTITY.flatMap((setting) => ["-c", setting]), "commit", "-m", "Test"];
  for (const step of [["init"], ["add", "."], commit]) await run("git", step, repository);

  symlinkSync(resolve("node_modules"), join(repository, "node_modules"));
  const { stdout } = await run("npm", ["pack", "--silent", "--pack-destination", root], repository);
  return { repository, tarball: join(root, stdout.trim()) };
}

/** Makes a new project that depends on the package. */
export async function install(cwd, specifier, type = "module") {
  mkdirSync(cwd);
  writeFileSync(join(cwd, "package.json"), JSON.stringify({ type }));
  await run("npm", ["install", "--prefer-offline", specifier], cwd);
  return cwd;
}
