import { rmSync, symlinkSync } from "node:fs";
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";

/** Calls `use` with a new, empty folder, and removes it afterwards. */
export async function withFolder(use) {
  const folder = await mkdtemp(join(tmpdir(), "base64-web-streams-"));
  const options = { recursive: true, force: true, maxRetries: 5 };
  // `process.exit`, as on Ctrl+C, runs no `finally`.
  const removeNow = () => rmSync(folder, options);
  process.on("exit", removeNow);
  try {
    return await use(folder);
  } finally {
    process.off("exit", removeNow);
    await rm(folder, options);
  }
}

/** On Windows, a junction needs no special rights. Elsewhere it is an ordinary link. */
export const linkFolder = (target, path) => symlinkSync(resolve(target), path, "junction");
