// Type-checks and runs every code block in the README, the docs and the source's comments.
// A fence may name the types that it needs, as in "ts node". A line that ends in "// => value" or
// "// throws message" is checked.
import { mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { buffer } from "node:stream/consumers";
import { transform } from "esbuild";
import { expect, test } from "vitest";
import { runScript } from "./runtimes/processes.js";
import { withServer } from "./runtimes/server.js";
import { temporaryFolder } from "./support/temporary-folder.js";
import { TYPE_ENVIRONMENTS, typeCheck } from "./support/type-check.js";

const filesIn = (folder, extension) =>
  readdirSync(folder, { recursive: true })
    .filter((name) => name.endsWith(extension))
    .map((name) => join(folder, name));

const BLOCKS = ["README.md", ...filesIn("docs", ".md"), ...filesIn("src", ".ts")].flatMap(
  (file) => {
    const text = readFileSync(file, "utf8").replace(/^ \* ?/gm, "");
    return [...text.matchAll(/^```(\w*) ?(\w*)\n(.*?)^```/gms)]
      .filter(([, language]) => language !== "sh")
      .map(([, , environment, code], index) => ({
        name: `${file.replace(/\W/g, "-")}-${index + 1}`,
        environment: environment || "dom",
        code,
      }));
  },
);

const folder = temporaryFolder();
mkdirSync(join(folder, "node_modules"));
symlinkSync(resolve("."), join(folder, "node_modules", "base64-web-streams"));
writeFileSync(join(folder, "package.json"), '{ "type": "module" }');
writeFileSync(join(folder, "input"), "kiwi");

/** What the blocks may take for granted. */
writeFileSync(
  join(folder, "given.d.ts"),
  "declare const url: string, path: string, file: File, destination: WritableStream;",
);
const given = (url) => `
  import assert from "node:assert/strict";
  Object.assign(globalThis, { url: "${url}", path: "input" });
  Object.assign(globalThis, { file: new File(["kiwi"], "a"), destination: new WritableStream() });`;

test.for(Object.keys(TYPE_ENVIRONMENTS))("the blocks for %s types compile", async (environment) => {
  const blocks = BLOCKS.filter((block) => block.environment === environment);
  expect(blocks).not.toHaveLength(0);
  for (const { name, code } of blocks) writeFileSync(join(folder, `${name}.ts`), code);
  expect(
    await typeCheck(folder, ["given.d.ts", ...blocks.map(({ name }) => `${name}.ts`)], environment),
  ).toBe("");
});

test.for(BLOCKS)("$name runs", async ({ name, code }) => {
  const checked = code
    .replace(/^(.*); \/\/ => (.*)$/gm, "assert.deepEqual($1, $2);")
    .replace(/^(.*); \/\/ throws (.*)$/gm, "assert.throws(() => $1, { message: `$2` });");
  const script = (await transform(checked, { loader: "ts" })).code;
  const answer = (request, response) => buffer(request).then(() => response.end("kiwi"));
  const { stderr } = await withServer(answer, (url) => {
    writeFileSync(join(folder, `${name}.js`), given(url) + script);
    return runScript("node-oldest", [`${name}.js`], { cwd: folder });
  });
  expect(stderr).toBe("");
});

test("the README is under 200 lines, and lists every page", () => {
  const readme = readFileSync("README.md", "utf8");
  expect(readme.split("\n").length).toBeLessThan(200);
  for (const page of filesIn("docs", ".md")) expect(readme).toContain(`](${page})`);
});
