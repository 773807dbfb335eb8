// npm run demo:worker -- [port]
import { join, resolve } from "node:path";
import { fileLimit } from "../../examples/upload/server/file-limit.js";
import { UPLOAD_EXAMPLE, withUploadWorker } from "./launchers/upload-servers.js";

const { FOLDER, MAX_FILE_BYTES } = process.env;
const folder = resolve(FOLDER || join(UPLOAD_EXAMPLE, ".uploads"));
const variables = MAX_FILE_BYTES === undefined ? {} : { MAX_FILE_BYTES: fileLimit(MAX_FILE_BYTES) };
const settings = {
  variables,
  port: Number(process.argv[2] ?? 0),
  r2Persist: join(folder, "upload-bucket"),
};

await withUploadWorker(settings, async ({ url, runScheduled }) => {
  // No upload is under way yet, so tomorrow's sweep may run now. It removes what a kill has left.
  await runScheduled(Date.now() + 24 * 60 * 60 * 1000);
  console.log(`Open ${url}/ (files are in ${folder})`);
  // Miniflare ends the process on Ctrl+C.
  return new Promise(() => {});
});
