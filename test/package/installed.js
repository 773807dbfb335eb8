// The packed package, installed in a new project and run there.
import { cpSync, existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import { beforeAll, expect, test } from "vitest";
import { rejectionOf } from "../support/checks.js";
import { runScript } from "../support/launchers/processes.js";
import { expectMainJob, install, pack } from "../support/packed-package.js";
import { temporaryFolder } from "../support/temporary-folder.js";
import { typeCheck } from "../support/type-check.js";
import { EXPORTS } from "./exports.js";

/** Call this in a `describe`. The tarball is in `root`, and `consumer` is the new project. */
export function installedTarball() {
  const root = temporaryFolder();
  const consumer = join(root, "from-tarball");
  beforeAll(async () => {
    await install(consumer, (await pack(root)).tarball);
    cpSync("test/package/fixtures", consumer, { recursive: true });
  });
  return { root, consumer, installed: join(consumer, "node_modules/base64-web-streams") };
}

/** `types` names the environments to type-check under. */
export function reportInstalled({ consumer, installed }, { runtimes, types }) {
  const nodes = runtimes.filter((runtime) => runtime.startsWith("node"));

  test.for(runtimes)("gives import and require one copy in %s", (runtime) =>
    expectMainJob(runtime, "both.mjs", consumer),
  );

  test("has a CommonJS copy, whose subpaths share their classes", async () => {
    const flags = ["--no-experimental-require-module", "copy.cjs"];
    const { stdout } = await runScript(nodes[0], flags, { cwd: consumer });
    expect(JSON.parse(stdout)).toEqual({ exports: EXPORTS, sharesError: true });
  });

  test.for(["", "Buffer"])("imports with no streams or text codecs, and %j", async (kept) => {
    for (const runtime of nodes) {
      const { stdout } = await runScript(runtime, ["bare.mjs", kept], { cwd: consumer });
      expect(stdout).toBe("TransformStream ReadableStream TextEncoder TextDecoder\n");
    }
  });

  test("has source maps that lead a debugger and a stack trace to the source", async () => {
    const dist = join(installed, "dist");
    const sources = readdirSync(dist)
      .filter((name) => name.endsWith(".js.map"))
      .flatMap((name) => JSON.parse(readFileSync(join(dist, name), "utf8")).sources);
    expect(sources).toContain("../src/codec/error.ts");
    expect(sources.filter((source) => !existsSync(join(dist, source)))).toEqual([]);

    const code = 'require("base64-web-streams").encode(1)';
    const failing = runScript(nodes[0], ["--enable-source-maps", "-e", code], {
      cwd: consumer,
    });
    const { stderr } = await rejectionOf(failing);
    const [, path, line] = /at .*\((.*\.ts):(\d+)/.exec(stderr);
    expect(readFileSync(path, "utf8").split("\n")[line - 1]).toContain("throw new TypeError");
  });

  test("runs bundled for a browser", async () => {
    const outfile = join(consumer, "bundle.js");
    await build({
      entryPoints: [join(consumer, "both.mjs")],
      outfile,
      bundle: true,
      minify: true,
    });
    await expectMainJob(nodes[0], outfile, consumer);
  });

  test.for(types)("type-checks with no cast under %s types", async (environment) => {
    const files = ["uses.ts", "inferred.ts", `${environment}.ts`];
    for (const file of files) cpSync(`test/package/types/${file}`, join(consumer, file));
    expect(await typeCheck(consumer, files, environment)).toBe("");
  });
}
