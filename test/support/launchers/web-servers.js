// Serves a function from `Request` to `Response` in each server runtime, on loopback.
import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { writeBlocks } from "../doc-blocks.js";
import { withFolder } from "./folder.js";
import { startServerScript } from "./processes.js";
import { withStage } from "./stage.js";
import { familyOf } from "./versions.js";
import { withWorker } from "./workerd.js";

/** For each family of runtimes, the lines that serve a function named `handle`. */
export const SERVE_HANDLE = {
  node: `import { serve } from "@hono/node-server";
    serve({ fetch: handle, hostname: "127.0.0.1", port: 0 }, ({ port }) => console.log(port));`,
  bun: `const options = { hostname: "127.0.0.1", port: 0, maxRequestBodySize: 2 ** 31 };
    console.log(Bun.serve({ ...options, fetch: handle }).port);`,
  deno: 'Deno.serve({ hostname: "127.0.0.1", port: 0, onListen: ({ port }) => console.log(port) }, handle);',
  workerd: `export default {
    fetch(request, _, context) {
      const answer = handle(request);
      context.waitUntil(answer);
      return answer;
    },
  };`,
};

/** Runs a server's module while `use({ url, pid })` runs. `options` has `cwd`, or a Worker's options. */
export async function withServerModule(runtime, moduleUrl, options, use) {
  if (familyOf(runtime) === "workerd") {
    return withStage(moduleUrl, (stage) => withWorker(stage, { ...options, runtime }, use));
  }
  const server = await startServerScript(runtime, fileURLToPath(moduleUrl), options.cwd);
  try {
    return await use(server);
  } finally {
    server.stop();
  }
}

/** Serves the function `handle` that `code` defines. The code may import the manual's blocks. */
export const withHandler = (runtime, code, options, use) =>
  withFolder(async (cwd) => {
    writeBlocks(cwd);
    const path = join(cwd, "server.js");
    await writeFile(path, code + SERVE_HANDLE[familyOf(runtime)]);
    return withServerModule(runtime, pathToFileURL(path), { cwd, ...options }, use);
  });
