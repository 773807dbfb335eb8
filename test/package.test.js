import { execFile } from "node:child_process";
import { cpSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { promisify } from "node:util";
import { gzipSync } from "node:zlib";
import { build } from "esbuild";
import { beforeAll, describe, expect, test } from "vitest";
import { runScript, SCRIPT_RUNTIMES } from "./runtimes/processes.js";
import { temporaryFolder } from "./support/temporary-folder.js";
import { TYPE_ENVIRONMENTS, typeCheck } from "./support/type-check.js";

const EXPORTS = {
  "base64-web-streams": [
    ...[
      "BASE64URL",
      "Base64Decoder",
      "Base64DecoderStream",
      "Base64Encoder",
      "Base64EncoderStream",
    ],
    ...["Base64Error", "LineWrapStream", "MIME", "PEM", "customAlphabet", "decode", "decodeInto"],
    ...["decodedLength", "encode", "encodeInto", "encodedLength", "isBase64", "maxDecodedLength"],
    "streamOf",
  ],
  "base64-web-streams/engines": ["nativeEngine", "portableEngine", "simdEngine"],
  "base64-web-streams/json": [
    "JsonError",
    "JsonFieldDecoderStream",
    "JsonSequenceDecoderStream",
    "base64Field",
    "jsonBody",
    "parseJson",
  ],
  "base64-web-streams/data-url": ["DataUrlDecoderStream", "DataUrlEncoderStream"],
  "base64-web-streams/pem": ["PemDecoderStream", "decodePem"],
};

const MAIN_JOB = `
  const encoded = new Response("kiwi").body.pipeThrough(new library.Base64EncoderStream());
  new Response(encoded).text().then((text) => console.log(text));`;

const run = (command, commandArguments, cwd) =>
  promisify(execFile)(command, commandArguments, { cwd });
const root = temporaryFolder();
const repository = join(root, "repository");

async function install(name, specifier) {
  const cwd = join(root, name);
  mkdirSync(cwd);
  writeFileSync(join(cwd, "package.json"), '{ "type": "module" }');
  writeFileSync(
    join(cwd, "import.js"),
    `import * as library from "base64-web-streams";${MAIN_JOB}`,
  );
  writeFileSync(
    join(cwd, "require.cjs"),
    `const library = require("base64-web-streams");${MAIN_JOB}`,
  );
  await run("npm", ["install", "--prefer-offline", specifier], cwd);
  return cwd;
}

async function expectMainJob(runtime, script, cwd) {
  expect((await runScript(runtime, [script], { cwd })).stdout).toBe("a2l3aQ==\n");
}

let tarball;
let consumer;

beforeAll(async () => {
  // Packing builds. In a copy, that cannot pull dist/ from under the other tests.
  const files = [
    ".config",
    "src",
    "LICENSE",
    "README.md",
    "package.json",
    "package-lock.json",
    "tsconfig.json",
  ];
  for (const file of files) cpSync(file, join(repository, file), { recursive: true });
  const identity = [
    "-c",
    "user.name=test",
    "-c",
    "user.email=test@example.com",
    "-c",
    "commit.gpgsign=false",
  ];
  for (const step of [["init"], ["add", "."], [...identity, "commit", "-m", "Test"]])
    await run("git", step, repository);

  symlinkSync(resolve("node_modules"), join(repository, "node_modules"));
  const { stdout } = await run("npm", ["pack", "--silent", "--pack-destination", root], repository);
  tarball = join(root, stdout.trim());
  consumer = await install("from-tarball", tarball);
});

test.for(Object.entries(EXPORTS))("%s exports exactly its names", async ([specifier, names]) => {
  expect(Object.keys(await import(specifier)).sort()).toEqual(names);
});

test("there are no other entries, and no runtime dependencies", () => {
  const manifest = JSON.parse(readFileSync("package.json", "utf8"));
  const entries = Object.keys(EXPORTS).map((specifier) => specifier.replace(manifest.name, "."));
  expect(Object.keys(manifest.exports)).toEqual([...entries, "./package.json"]);
  expect(manifest.dependencies).toBeUndefined();
});

describe("the installed tarball", () => {
  test.for(SCRIPT_RUNTIMES)("runs by import and by require in %s", async (runtime) => {
    await expectMainJob(runtime, "import.js", consumer);
    await expectMainJob(runtime, "require.cjs", consumer);
  });

  test("runs bundled for a browser", async () => {
    const outfile = join(root, "bundle.js");
    await build({
      entryPoints: [join(consumer, "import.js")],
      outfile,
      bundle: true,
      minify: true,
    });
    await expectMainJob("node-oldest", outfile, root);
  });

  test("passes publint and arethetypeswrong", async () => {
    expect((await run("npx", ["publint", "--strict", tarball])).stdout).toContain("All good");
    await expect(run("npx", ["attw", "--profile", "esm-only", tarball])).resolves.toBeDefined();
  });

  test.for(Object.keys(TYPE_ENVIRONMENTS))(
    "type-checks with no cast under %s types",
    async (environment) => {
      const files = ["uses.ts", `${environment}.ts`];
      for (const file of files) cpSync(`test/types/${file}`, join(consumer, file));
      expect(await typeCheck(consumer, files, environment)).toBe("");
    },
  );

  test.for([
    ["Base64EncoderStream", 3],
    ["Base64EncoderStream, Base64DecoderStream", 6],
  ])("%s: at most %d KiB, minified and gzipped", async ([names, kibibytes]) => {
    const stdin = {
      contents: `export { ${names} } from "base64-web-streams";`,
      resolveDir: consumer,
    };
    const { outputFiles } = await build({
      stdin,
      bundle: true,
      minify: true,
      format: "esm",
      write: false,
    });
    expect(gzipSync(outputFiles[0].contents, { level: 9 }).length).toBeLessThanOrEqual(
      kibibytes * 1024,
    );
  });
});

test("installing from a git URL builds the package", async () => {
  await expectMainJob(
    "node-oldest",
    "import.js",
    await install("from-git", `git+file://${repository}`),
  );
});
