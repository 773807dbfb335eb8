import { createRequire } from "node:module";
import { npmExecutable } from "./executables.js";
import { STORAGE_WORKER, storageAt } from "./miniflare-storage.js";
import { withStage } from "./stage.js";

/**
 * The last Miniflare for Node 20 asks for workerd 2026-04-26, which now and then spins for ever while
 * a background thread waits for a garbage collection. So that package.json gives it the current one.
 */
function loadMiniflare() {
  npmExecutable("workerd");
  return createRequire(new URL("workers/package.json", import.meta.url))("miniflare").Miniflare;
}

async function trigger(origin, time) {
  const headers = { "MF-Route-Override": "twin" };
  const response = await fetch(`${origin}/cdn-cgi/handler/scheduled?time=${time}`, { headers });
  if (!response.ok) throw new Error(`The scheduled handler failed: ${await response.text()}`);
}

/**
 * Serves a Worker with R2 and KV while `use({ url, bucket, kv })` runs. `options` are Miniflare's.
 * With `r2Persist`, which the demo sets, no second port leads to the bucket, and `use` gets
 * `{ url, runScheduled(time) }`.
 */
export async function withMiniflare(moduleUrl, use, options = {}) {
  const Miniflare = loadMiniflare();
  return withStage(moduleUrl, async (folder) => {
    const { port, r2Persist, ...settings } = options;
    const shared = { compatibilityDate: "2024-12-16", r2Buckets: ["BUCKET"], kvNamespaces: ["KV"] };
    const main = {
      name: "main",
      modules: true,
      modulesRoot: folder,
      scriptPath: `${folder}/main.js`,
      modulesRules: [{ type: "ESModule", include: ["**/*.js"] }],
    };
    const worker = { ...shared, ...main, ...settings };
    // Miniflare cannot trigger a Worker that has assets, so a twin without them takes the triggers.
    const twin = { ...worker, name: "twin", assets: undefined };
    const miniflare = new Miniflare({
      workers: [worker, r2Persist ? twin : { ...shared, ...STORAGE_WORKER }],
      host: "127.0.0.1",
      port,
      r2Persist,
      unsafeTriggerHandlers: !!r2Persist,
      // Otherwise it fetches this object from Cloudflare.
      cf: false,
    });
    try {
      const { origin } = await miniflare.ready;
      if (r2Persist)
        return await use({ url: origin, runScheduled: (time) => trigger(origin, time) });
      const storage = storageAt(await miniflare.unsafeGetDirectURL(STORAGE_WORKER.name));
      return await use({ url: origin, ...storage });
    } finally {
      await miniflare.dispose();
    }
  });
}
