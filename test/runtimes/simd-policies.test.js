import { build } from "esbuild";
import { expect, test } from "vitest";
import { callIn } from "../support/launchers/index.js";

const probe = (name) => new URL(`probes/${name}.js`, import.meta.url);

test("only the engines entry holds WebAssembly, in the files that it loads too", async () => {
  const loadedBy = async (entry) => {
    const options = { bundle: true, write: false, treeShaking: false, ignoreAnnotations: true };
    const { outputFiles } = await build({ entryPoints: [entry], format: "esm", ...options });
    return outputFiles[0].text;
  };
  // The second is the start of a module in base64.
  const signs = /WebAssembly\.|AGFzbQ/;
  expect(await loadedBy("dist/index.js")).not.toMatch(signs);
  expect(await loadedBy("dist/engines.js")).toMatch(signs);
});

test("a Worker gets the engine at start-up, but not inside a request", async () => {
  const outcome = await callIn("workerd", probe("simd-timing"));
  expect(outcome).toEqual({ atStartUp: "object", inRequest: "undefined" });
});
