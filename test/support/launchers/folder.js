import { symlinkSync } from "node:fs";
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";

/** Calls `use` with a new, empty folder, and removes it afterwards. */
export async function withFolder(use) {
  const folder = await mkdtemp(join(tmpdir(), "base64-web-streams-"));
  try {
    return await use(folder);
  } finally {
    await rm(folder, { recursive: true, force: true, maxRetries: 5 });
  }
}

/** On Windows, a junction needs no special rights. Elsewhere it is an ordinary link. */
export const linkFolder = (target, path) => symlinkSync(resolve(target), path, "junction");
