import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { once } from "node:events";
import { readFile, writeFile } from "node:fs/promises";
import { request } from "node:http";
import { join } from "node:path";
import { buffer } from "node:stream/consumers";
import { pipeline } from "node:stream/promises";
import { Base64EncoderStream } from "base64-web-streams";
import { parseJson } from "base64-web-streams/json";
import { withFolder } from "../runtimes/folder.js";
import { runScript } from "../runtimes/processes.js";
import { withServer } from "../runtimes/server.js";
import { withStage } from "../runtimes/stage.js";
import { withWorker } from "../runtimes/workerd.js";
import { startDemo } from "../support/demo.js";
import { forEachChunk, streamOfChunks } from "../support/streams.js";
import { GIBIBYTE, MEBIBYTE, numberedChunks, peakMemory } from "./scale.js";

/**
 * Run locally, workerd has no memory limit and lets garbage pile up. With this heap it collects
 * often, and dies of a leak of even 100 bytes a chunk.
 */
const WORKER = { compatibilityDate: "2024-12-16", v8Flags: ["--max-heap-size=16"] };

const REPORT_MEMORY = `--import=${new URL("report-memory.js", import.meta.url)}`;

/** Sends the chunks while the response comes back, which `fetch` does not promise to do. */
async function exchange(url, chunks, headers, method = "POST") {
  const outgoing = request(url, { method, headers, agent: false });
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

async function intoBucket({ url, pid }, size) {
  const { chunks, digest } = numberedChunks(size);
  return peakMemory(pid, async () => {
    const text = streamOfChunks(chunks).pipeThrough(new Base64EncoderStream());
    const { response, sent } = await exchange(`${url}/objects/a`, text, {}, "PUT");
    await sent;
    assert.equal((await buffer(response)).toString("hex"), digest());
  });
}

const staysFlat = (module, measure, gibibytes) => () =>
  withStage(new URL(module, import.meta.url), (folder) =>
    withWorker(folder, WORKER, async (worker) => {
      const small = await measure(worker, 256 * MEBIBYTE);
      const large = await measure(worker, gibibytes * GIBIBYTE);
      const report = `workerd at ${small} MiB for 256 MiB, and ${large} MiB for ${gibibytes} GiB`;
      assert.ok(large - small < 48, report);
      return report;
    }),
  );

/** Runs the manual's own code on Node 20, with `file` as the given expression. */
async function uploadByRecipe(folder, file) {
  const [, recipe] = /```ts node\n(.*?)```/s.exec(await readFile("docs/json.md", "utf8"));
  let received;
  const receive = async (request, response) => {
    const hash = createHash("sha256");
    const update = (bytes) => forEachChunk(bytes, (chunk) => hash.update(chunk));
    await parseJson(request, { "/content": update });
    received = { digest: hash.digest("hex"), length: request.headers["content-length"] };
    response.end();
  };
  const { stdout } = await withServer(receive, (url) => {
    const script = `import fs from "node:fs";
      import { ownPeakMemory } from "${new URL("scale.js", import.meta.url)}";
      const path = ${JSON.stringify(join(folder, "large.bin"))};
      const [url, file] = ["${url}", ${file}];
      ${recipe}
      console.log(ownPeakMemory());`;
    return runScript("node-oldest", ["--input-type=module", "--eval", script]);
  });
  return { ...received, memory: Number(stdout) };
}

/** Three images in one event stream, which the example saves on Node 20. */
async function saveImages(folder) {
  const digests = [];
  const serve = (_, response) =>
    pipeline(async function* () {
      for (let index = 0; index < 3; index++) {
        const { chunks, digest } = numberedChunks(100 * MEBIBYTE + index * 65_536);
        yield 'data: {"type":"image_generation.completed","b64_json":"';
        yield* streamOfChunks(chunks).pipeThrough(new Base64EncoderStream());
        yield '","output_format":"png"}\n\n';
        digests.push(digest());
      }
    }, response);
  const images = join(folder, "images");
  const { stdout } = await withServer(serve, (url) =>
    runScript("node-oldest", [REPORT_MEMORY, "examples/images-to-files.js", url, "kiwis", images]),
  );
  for (const [index, expected] of digests.entries()) {
    const saved = await readFile(join(images, `${index + 1}.png`));
    assert.equal(createHash("sha256").update(saved).digest("hex"), expected);
  }
  const memory = Number(stdout.trim().split("\n").at(-1));
  assert.ok(digests.length === 3 && memory < 150, `${memory} MiB`);
  return `each intact, Node 20 at ${memory} MiB`;
}

export const CHECKS = {
  "three images of 100 MiB in one event stream": () => withFolder(saveImages),

  "1 GiB through the Worker example": staysFlat("../../examples/worker.js", throughWorker, 1),

  "2 GiB into the Worker example's bucket": staysFlat("hashing-bucket.js", intoBucket, 2),

  "600 MiB by the manual's server upload": () =>
    withFolder(async (folder) => {
      const { chunks, digest } = numberedChunks(600 * MEBIBYTE);
      await writeFile(join(folder, "large.bin"), chunks);
      const sized = await uploadByRecipe(folder, "await fs.openAsBlob(path)");
      const unsized = await uploadByRecipe(folder, "fs.createReadStream(path)");
      const expected = digest();
      assert.deepEqual([sized.digest, unsized.digest], [expected, expected]);
      assert.deepEqual([sized.length, unsized.length], [String(800 * MEBIBYTE + 14), undefined]);
      const report = `Node 20 at ${sized.memory} MiB for a Blob, and ${unsized.memory} MiB for a stream`;
      assert.ok(Math.max(sized.memory, unsized.memory) < 200, report);
      return report;
    }),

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
