// `tsc` declares every source file. This removes the declarations that no entry point imports.
import { readdir, readFile, rm } from "node:fs/promises";
import { dirname, join } from "node:path";

const { exports } = JSON.parse(await readFile("package.json", "utf8"));
const entries = Object.values(exports).filter((entry) => entry.types);
const reached = new Set(entries.map(({ types }) => join(types.default)));

// A loop over a set also visits what is added on the way.
for (const path of reached) {
  for (const [, target] of (await readFile(path, "utf8")).matchAll(/"(\.\.?\/[^"]+)\.js"/g)) {
    reached.add(join(dirname(path), `${target}.d.ts`));
  }
}

for (const name of await readdir("dist", { recursive: true })) {
  const path = join("dist", name);
  if (name.endsWith(".d.ts") && !reached.has(path))
    await Promise.all([rm(path), rm(`${path}.map`)]);
}
