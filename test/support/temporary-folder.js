import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll } from "vitest";

/** A folder outside the checkout that lasts for one test file. */
export function temporaryFolder() {
  const folder = mkdtempSync(join(tmpdir(), "base64-web-streams-"));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}
