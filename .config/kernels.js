// Compiles the SIMD engine's kernels to WebAssembly, in base64.
import { createHash } from "node:crypto";
import { mkdir, readFile, writeFile } from "node:fs/promises";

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
export async function cachedKernels() {
  const inputs = ["src/engines/assembly/kernels.ts", ".config/kernels.js", "package-lock.json"];
  const texts = await Promise.all(inputs.map((path) => readFile(path, "utf8")));
  const path = `${CACHE}/kernels-${createHash("sha256").update(texts.join()).digest("hex")}`;
  const cached = await readFile(path, "utf8").catch(() => "");
  if (cached) return cached;
  const kernels = await compileKernels(texts[0]);
  await mkdir(CACHE, { recursive: true });
  await writeFile(path, kernels);
  return kernels;
}
