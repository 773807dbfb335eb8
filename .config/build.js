// Bundles one ES module per subpath, over shared chunks. `tsc` then adds the declarations.
import { createHash } from "node:crypto";
import { mkdir, readFile, rm, writeFile } from "node:fs/promises";
import { basename } from "node:path";
import { build } from "esbuild";

/** Old Android WebViews refuse to compile a larger module synchronously. */
const LARGEST_BINARY = 4096;

const CACHE = "node_modules/.cache/base64-web-streams";

async function compileKernels(source) {
  const { default: asc } = await import("assemblyscript/asc");
  const { binary, error, stderr } = await asc.compileString(source, {
    enable: ["simd"],
    optimizeLevel: 3,
    runtime: "stub",
    // Pages of 64 KiB, enough for the regions that the kernels lay out.
    initialMemory: 8,
    maximumMemory: 8,
  });
  if (error) throw new Error(String(stderr));
  if (binary.length >= LARGEST_BINARY) throw new Error(`The kernels take ${binary.length} bytes`);
  return Buffer.from(binary).toString("base64");
}

/** Compiling takes most of a build's time, and the kernels seldom change. */
async function cachedKernels() {
  const inputs = ["src/engines/assembly/kernels.ts", ".config/build.js", "package-lock.json"];
  const texts = await Promise.all(inputs.map((path) => readFile(path, "utf8")));
  const path = `${CACHE}/kernels-${createHash("sha256").update(texts.join()).digest("hex")}`;
  const cached = await readFile(path, "utf8").catch(() => "");
  if (cached) return cached;
  const kernels = await compileKernels(texts[0]);
  await mkdir(CACHE, { recursive: true });
  await writeFile(path, kernels);
  return kernels;
}

const { exports } = JSON.parse(await readFile("package.json", "utf8"));

await rm("dist", { recursive: true, force: true });
await build({
  entryPoints: Object.values(exports)
    .filter((entry) => entry.types)
    .map((entry) => `src/${basename(entry.default, ".js")}.ts`),
  outdir: "dist",
  bundle: true,
  splitting: true,
  format: "esm",
  platform: "neutral",
  target: "es2022",
  // This inlines constants. As module variables they would be loaded in every turn of a loop.
  minifySyntax: true,
  sourcemap: true,
  define: { KERNELS_BINARY: JSON.stringify(await cachedKernels()) },
});
