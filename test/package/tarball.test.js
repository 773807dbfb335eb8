import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, realpathSync } from "node:fs";
import { dirname, join, normalize, relative } from "node:path";
import { jsonBody } from "base64-web-streams/json";
import { build } from "esbuild";
import { beforeAll, describe, expect, test } from "vitest";
import { bundleOf, bundleSize } from "../support/bundle-size.js";
import { rejectionOf } from "../support/checks.js";
import { runScript, SCRIPT_RUNTIMES } from "../support/launchers/processes.js";
import { withDemo } from "../support/launchers/upload-servers.js";
import { expectMainJob, install, pack, run } from "../support/packed-package.js";
import { temporaryFolder } from "../support/temporary-folder.js";
import { TYPE_ENVIRONMENTS, typeCheck } from "../support/type-check.js";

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
    "withDrain",
  ],
  "base64-web-streams/engines": ["nativeEngine", "portableEngine", "simdEngine"],
  "base64-web-streams/json": [
    "JsonError",
    "JsonFieldDecoderStream",
    "JsonSequenceDecoderStream",
    "Uploads",
    "base64Field",
    "jsonBody",
    "parseJson",
    "parseJsonSequence",
  ],
  "base64-web-streams/data-url": ["DataUrlDecoderStream", "DataUrlEncoderStream"],
  "base64-web-streams/pem": ["PemDecoderStream", "decodePem"],
};

const root = temporaryFolder();
const fixtures = (project) => cpSync("test/package/fixtures", project, { recursive: true });

let tarball;
let consumer;

const installed = () => join(consumer, "node_modules/base64-web-streams");

beforeAll(async () => {
  ({ tarball } = await pack(root));
  consumer = await install(join(root, "from-tarball"), tarball);
  fixtures(consumer);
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
  test.for(SCRIPT_RUNTIMES)("gives import and require one copy in %s", (runtime) =>
    expectMainJob(runtime, "both.mjs", consumer),
  );

  test("has a CommonJS copy, whose subpaths share their classes", async () => {
    const flags = ["--no-experimental-require-module", "copy.cjs"];
    const { stdout } = await runScript("node-oldest", flags, { cwd: consumer });
    expect(JSON.parse(stdout)).toEqual({ exports: EXPORTS, sharesError: true });
  });

  test.for(["", "Buffer"])("imports with no streams or text codecs, and %j", async (kept) => {
    for (const runtime of ["node-oldest", "node-current"]) {
      const { stdout } = await runScript(runtime, ["bare.mjs", kept], { cwd: consumer });
      expect(stdout).toBe("TransformStream ReadableStream TextEncoder TextDecoder\n");
    }
  });

  test("holds the manual, and the examples that it links to", () => {
    for (const folder of ["docs", "examples"]) {
      const filesIn = (base) => readdirSync(join(base, folder), { recursive: true }).sort();
      const isOurs = (name) => !/\.wrangler|\.uploads/.test(name);
      expect(filesIn(installed())).toEqual(filesIn(".").filter(isOurs));
    }
  });

  test("has an upload example that runs as a copy, by the commands in its README", async () => {
    const readme = readFileSync("examples/upload/README.md", "utf8");
    const commands = /## Run a copy.*?```sh\n(.*?)\n```/s.exec(readme)[1].split("\n");
    const copy = join(realpathSync(root), "copy");
    mkdirSync(copy);
    expect(commands.pop()).toBe("node server.js");
    for (const command of commands) {
      const [program, ...rest] = command.split(" ").map((word) => word.replace("path/to", root));
      await run(program, rest, copy);
    }
    await withDemo(join(copy, "server.js"), { FOLDER: "" }, async ({ url, folder }) => {
      expect(folder).toBe(join(copy, ".uploads"));
      const body = jsonBody({ name: "a", content: Buffer.from("kiwi") });
      const { id } = await (await body.send(`${url}/files`)).json();
      expect(await (await fetch(`${url}/files/${id}`)).text()).toBe("kiwi");
      expect((await fetch(`${url}/dist/json.js`)).status).toBe(200);
    });
  });

  test.for(["dist", "dist/cjs"])(
    "holds in %s the declarations that the entries reach, and their source",
    async (folder) => {
      const dist = realpathSync(join(installed(), folder));
      const declarations = readdirSync(dist, { recursive: true })
        .filter((name) => name.endsWith(".d.ts") && !name.startsWith("cjs"))
        .map((name) => join(dist, name));
      const entries = declarations.filter((path) => dirname(path) === dist);
      const listed = await typeCheck(consumer, entries, "dom", { listFiles: true });
      const reached = listed.split("\n").map((line) => normalize(line.trim()));
      expect(entries).toHaveLength(5);
      expect(reached).toEqual(expect.arrayContaining(declarations));
      for (const path of declarations) {
        const [source] = JSON.parse(readFileSync(`${path}.map`, "utf8")).sources;
        const original = join("src", relative(dist, path).replace(".d.ts", ".ts"));
        expect(readFileSync(join(dirname(path), source), "utf8")).toBe(
          readFileSync(original, "utf8"),
        );
      }
    },
  );

  test("has source maps that lead a debugger and a stack trace to the source", async () => {
    const dist = join(installed(), "dist");
    const sources = readdirSync(dist)
      .filter((name) => name.endsWith(".js.map"))
      .flatMap((name) => JSON.parse(readFileSync(join(dist, name), "utf8")).sources);
    expect(sources).toContain("../src/codec/error.ts");
    expect(sources.filter((source) => !existsSync(join(dist, source)))).toEqual([]);

    const code = 'require("base64-web-streams").encode(1)';
    const failing = runScript("node-oldest", ["--enable-source-maps", "-e", code], {
      cwd: consumer,
    });
    const { stderr } = await rejectionOf(failing);
    const [, path, line] = /at .*\((.*\.ts):(\d+)/.exec(stderr);
    expect(readFileSync(path, "utf8").split("\n")[line - 1]).toContain("throw new TypeError");
  });

  test("runs bundled for a browser", async () => {
    const outfile = join(root, "bundle.js");
    await build({
      entryPoints: [join(consumer, "both.mjs")],
      outfile,
      bundle: true,
      minify: true,
    });
    await expectMainJob("node-oldest", outfile, root);
  });

  test("passes publint and arethetypeswrong", async () => {
    expect((await run("npx", ["publint", "--strict", tarball])).stdout).toContain("All good");
    expect((await run("npx", ["attw", tarball])).stdout).toContain("No problems found");
  });

  test.for(Object.keys(TYPE_ENVIRONMENTS))(
    "type-checks with no cast under %s types",
    async (environment) => {
      const files = ["uses.ts", "inferred.ts", `${environment}.ts`];
      for (const file of files) cpSync(`test/package/types/${file}`, join(consumer, file));
      expect(await typeCheck(consumer, files, environment)).toBe("");
    },
  );

  test.for([
    ["Base64EncoderStream", 4],
    ["Base64EncoderStream, Base64DecoderStream", 8.5],
  ])("%s: at most %d KiB, minified and gzipped", async ([names, kibibytes]) => {
    expect(await bundleSize(names, "", consumer)).toBeLessThanOrEqual(kibibytes * 1024);
  });

  test("what sends JSON brings no reader into a bundle", async () => {
    const hasReader = async (names) =>
      /INVALID_JSON|INVALID_PADDING|pipeThrough"/.test(await bundleOf(names, "/json", consumer));
    expect([await hasReader("jsonBody, Uploads"), await hasReader("parseJson")]).toEqual([
      false,
      true,
    ]);
  });
});
