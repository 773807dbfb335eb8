// npm run demo:worker -- [port]
import { once } from "node:events";
import { createServer } from "node:net";
import { join, resolve } from "node:path";
import { fileLimit } from "../../examples/upload/server/file-limit.js";
import { UPLOAD_EXAMPLE, withUploadWorker } from "./launchers/upload-servers.js";

const { FOLDER, MAX_FILE_BYTES } = process.env;
const folder = resolve(FOLDER || join(UPLOAD_EXAMPLE, ".uploads"));
const port = Number(process.argv[2] ?? 8787);
const variables = MAX_FILE_BYTES === undefined ? {} : { MAX_FILE_BYTES: fileLimit(MAX_FILE_BYTES) };
const settings = {
  variables,
  port,
  r2Persist: join(folder, "upload-bucket"),
};

// Miniflare would open the bucket first, which a running demo may be using.
const trial = createServer().listen(port, "127.0.0.1");
await once(trial, "listening").catch((error) => {
  if (error.code !== "EADDRINUSE") throw error;
  console.error(
    `Port ${port} is taken. Pass another one, as in: npm run demo:worker -- ${port + 1}`,
  );
  process.exit(1);
});
await once(trial.close(), "close");

await withUploadWorker(settings, async ({ url, runScheduled }) => {
  // No upload is under way yet, so tomorrow's sweep may run now. It removes what a kill has left.
  await runScheduled(Date.now() + 24 * 60 * 60 * 1000);
  console.log(`Open ${url}/ (files are in ${folder})`);
  // Miniflare ends the process on Ctrl+C.
  return new Promise(() => {});
});
