import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { once } from "node:events";
import { writeFile } from "node:fs/promises";
import { request } from "node:http";
import { join } from "node:path";
import { pipeline } from "node:stream/promises";
import { withFolder } from "../runtimes/folder.js";
import { withStage } from "../runtimes/stage.js";
import { withWorker } from "../runtimes/workerd.js";
import { startDemo } from "../support/demo.js";
import { GIBIBYTE, MEBIBYTE, numberedChunks, peakMemory } from "./scale.js";

/**
 * Run locally, workerd has no memory limit and lets garbage pile up. With this heap it collects
 * often, and dies of a leak of even 100 bytes a chunk.
 */
const WORKER = { compatibilityDate: "2024-12-16", v8Flags: ["--max-heap-size=16"] };

/** Sends the chunks while the response comes back, which `fetch` does not promise to do. */
async function exchange(url, chunks, headers) {
  const outgoing = request(url, { method: "POST", headers, agent: false });
  const sent = pipeline(chunks, outgoing);
  const [response] = await once(outgoing, "response");
  return { response, sent };
}

async function throughWorker({ url, pid }, size) {
  const { chunks, digest } = numberedChunks(size);
  const hash = createHash("sha256");
  const memory = await peakMemory(pid, async () => {
    const encoded = await exchange(`${url}/encode`, chunks, { "Content-Length": size });
    const decoded = await exchange(`${url}/decode`, encoded.response);
    for await (const chunk of decoded.response) hash.update(chunk);
    await Promise.all([encoded.sent, decoded.sent]);
  });
  assert.equal(hash.digest("hex"), digest());
  return memory;
}

export const CHECKS = {
  "1 GiB through the Worker example": () =>
    withStage(new URL("../../examples/worker.js", import.meta.url), (folder) =>
      withWorker(folder, WORKER, async (worker) => {
        const small = await throughWorker(worker, 256 * MEBIBYTE);
        const large = await throughWorker(worker, GIBIBYTE);
        const report = `workerd at ${small} MiB for 256 MiB, and ${large} MiB for 1 GiB`;
        assert.ok(large - small < 48, report);
        return report;
      }),
    ),

  "600 MiB from the upload page": () =>
    withFolder(async (folder) => {
      const demo = await startDemo();
      try {
        const { chunks, digest } = numberedChunks(600 * MEBIBYTE);
        await writeFile(join(folder, "large.bin"), chunks);
        const page = await demo.open();
        const start = performance.now();
        const memory = await peakMemory(demo.pid, async () => {
          await page.locator("input").setInputFiles(join(folder, "large.bin"));
          await page
            .getByText(/Received|Failed/)
            .and(page.getByRole("status"))
            .waitFor({ timeout: 600_000 });
        });
        assert.equal(await page.getByRole("status").textContent(), "Received");
        assert.equal(await page.locator(".hash").textContent(), digest());
        assert.ok(memory < 150, `The server took ${memory} MiB`);
        return `intact in ${((performance.now() - start) / 1000).toFixed(0)} s, the server at ${memory} MiB`;
      } finally {
        await demo.stop();
      }
    }),
};
