// The parts of the test set-up whose failure would otherwise go unnoticed.
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { filesIn } from "../support/doc-blocks.js";
import { installPackages } from "../support/launchers/packages.js";
import { temporaryFolder } from "../support/temporary-folder.js";

const root = temporaryFolder();

test("conformance/index.js lists every file of the suite", () => {
  const index = readFileSync("test/conformance/index.js", "utf8");
  const listed = [...index.matchAll(/^import "\.(.+)";/gm)].map(([, path]) => path);
  const present = filesIn("test/conformance", ".js")
    .map((path) => path.replace("test/conformance", ""))
    .filter((path) => !["/index.js", "/registry.js", "/collector.js"].includes(path));
  expect(listed.sort()).toEqual(present.sort());
});

test("a runtime whose install script did not run is named, and the next run recovers", () => {
  const write = (path, value) => writeFileSync(join(root, path), JSON.stringify(value));
  // Like the real package, this one gets its program from its install script.
  mkdirSync(join(root, "bun"));
  write("bun/package.json", { name: "bun", version: "1.0.0", scripts: { install: "node get.js" } });
  writeFileSync(
    join(root, "bun/get.js"),
    'require("node:fs").cpSync(process.execPath, "bin/bun.exe", { dereference: true });',
  );
  write("package.json", { dependencies: { bun: "file:bun" }, allowScripts: { "file:bun": true } });
  write("package-lock.json", { lockfileVersion: 3 });
  onTestFinished(() => vi.unstubAllEnvs());

  // This is how npm passes a flag on to the commands of its scripts.
  vi.stubEnv("npm_config_ignore_scripts", "true");
  for (const _ of ["first run", "second run"]) {
    expect(() => installPackages(root)).toThrow(/do not start: bun\..*--ignore-scripts=false/s);
  }
  vi.stubEnv("npm_config_ignore_scripts", "false");
  expect(installPackages(root)).toBe(join(root, "node_modules"));
});
