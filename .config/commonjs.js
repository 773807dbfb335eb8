// Copies the built modules as CommonJS, file by file, so that the subpaths share their chunks too.
import { cp, readdir, readFile, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { transform } from "esbuild";

const files = await readdir("dist", { recursive: true });

for (const file of files.filter((name) => name.endsWith(".d.ts"))) {
  await cp(join("dist", file), join("dist/cjs", file));
  // The copy is one folder further from the source.
  const map = JSON.parse(await readFile(join("dist", `${file}.map`), "utf8"));
  map.sources = map.sources.map((source) => `../${source}`);
  await writeFile(join("dist/cjs", `${file}.map`), JSON.stringify(map));
}
for (const file of files.filter((name) => name.endsWith(".js"))) {
  const source = await readFile(join("dist", file), "utf8");
  const { code } = await transform(source, { format: "cjs", platform: "node" });
  await writeFile(join("dist/cjs", file), code);
}
await writeFile("dist/cjs/package.json", '{ "type": "commonjs", "sideEffects": false }\n');
