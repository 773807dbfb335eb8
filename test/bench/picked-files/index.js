// Uploads files from disk through a real file input. Each run has a new browser.
import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { randomBytes } from "../../support/data.js";
import { withFileInput } from "../../support/launchers/drivers.js";
import { withFolder } from "../../support/launchers/folder.js";
import { settle } from "../../support/streams.js";
import { withUploadApi } from "../../support/upload-api.js";
import { median } from "../measure.js";

const PAGE = new URL("page.js", import.meta.url);

/** No browser has a string long enough for `FileReader` at 1 GB. */
const LOADS = {
  "200 MB": { count: 1, size: 200e6, ways: ["send", "FileReader"] },
  "500 files of 200 KB": { count: 500, size: 200e3, ways: ["send", "FileReader"] },
  "1 GB": { count: 1, size: 1e9, ways: ["send"] },
};

/** In MB: the resident memory of a process and its descendants, without mapped files. */
function memoryOf(pid) {
  try {
    const status = readFileSync(`/proc/${pid}/status`, "utf8");
    const own = [...status.matchAll(/Rss(?:Anon|Shmem):\s*(\d+)/g)].map(
      ([, size]) => size * 1.024e-3,
    );
    const children = readdirSync(`/proc/${pid}/task`).flatMap(
      (task) => readFileSync(`/proc/${pid}/task/${task}/children`, "utf8").match(/\d+/g) ?? [],
    );
    return [...own, ...children.map(memoryOf)].reduce((sum, size) => sum + size, 0);
  } catch {
    return 0;
  }
}

/** Writes the files, and gives the hash of the document that holds them. */
function writeFiles(folder, { count, size }) {
  const hash = createHash("sha256").update('{"files":[');
  const paths = Array.from({ length: count }, (_, index) => {
    const path = join(folder, String(index).padStart(3, "0"));
    const bytes = Buffer.from(randomBytes(size, index + 1).buffer);
    writeFileSync(path, bytes);
    hash.update(index > 0 ? ',"' : '"');
    for (let start = 0; start < size; start += 3e6)
      hash.update(bytes.toString("base64", start, start + 3e6));
    hash.update('"');
    return path;
  });
  return { paths, digest: hash.update("]}").digest("hex") };
}

const uploadOnce = (browser, way, { paths, digest }) =>
  withUploadApi((url, requestsTo) =>
    withFileInput(browser, PAGE, async ({ pick, call, pid }) => {
      await pick(paths);
      await settle(2000);
      const before = memoryOf(pid);
      let peak = before;
      const timer = setInterval(() => (peak = Math.max(peak, memoryOf(pid))), 100);
      const result = await call("upload", { way, url }).finally(() => clearInterval(timer));
      if (way === "send" || !result.error)
        assert.equal(requestsTo("/")[0]?.digest, digest, result.error);
      return { ...result, memory: peak - before };
    }),
  );

/** For each load and way: the median time, memory and pause, or the error. */
export async function measurePickedFiles(browser, rounds, loads = LOADS) {
  const results = {};
  for (const [name, load] of Object.entries(loads)) {
    await withFolder(async (folder) => {
      const files = writeFiles(folder, load);
      const runs = Object.fromEntries(load.ways.map((way) => [way, []]));
      for (let round = 0; round < rounds; round++) {
        for (const way of load.ways) runs[way].push(await uploadOnce(browser, way, files));
      }
      for (const [way, all] of Object.entries(runs)) {
        const figures = ["time", "memory", "pause"].map((key) => [
          key,
          median(all.map((run) => run[key])),
        ]);
        results[`${name}: \`${way}\``] =
          all.find(({ error }) => error) ?? Object.fromEntries(figures);
      }
    });
  }
  return results;
}
