// Data from web-platform-tests (fetch/data-urls/resources), by its contributors, BSD 3-Clause.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { callIn, RUNTIMES } from "../support/launchers/index.js";

const folder = process.env.WPT_RESOURCES;
if (!folder) throw new Error("Set WPT_RESOURCES to the folder with base64.json and data-urls.json");
const read = (name) => JSON.parse(readFileSync(join(folder, name), "utf8"));

test.for(RUNTIMES)("every row holds in %s", async (runtime) => {
  const probe = new URL("probes/web-platform-rows.js", import.meta.url);
  const checked = await callIn(runtime, probe, {
    base64Rows: read("base64.json"),
    urlRows: read("data-urls.json"),
  });
  expect(checked).toEqual({ base64: 80, decodedUrls: 11 });
});
