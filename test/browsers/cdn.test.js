import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { installingBlock } from "../support/doc-blocks.js";
import { launchChromium } from "../support/launchers/browsers.js";
import { withServer } from "../support/launchers/server.js";
import { install, pack } from "../support/packed-package.js";
import { temporaryFolder } from "../support/temporary-folder.js";

const root = temporaryFolder();

test("the installed tarball runs in a page with no bundler, from another origin", async () => {
  const consumer = await install(join(root, "site"), (await pack(root)).tarball);
  const serveFiles = ({ url }, response) =>
    response
      .writeHead(200, { "Content-Type": "text/javascript", "Access-Control-Allow-Origin": "*" })
      .end(readFileSync(join(consumer, "node_modules", url)));
  return withServer(serveFiles, (cdn) => {
    const html = installingBlock("html").replace("https://cdn.example", cdn);
    const servePage = (_, response) => response.setHeader("Content-Type", "text/html").end(html);
    return withServer(servePage, async (url) => {
      const browser = await launchChromium();
      onTestFinished(() => browser.close());
      const page = await browser.newPage();
      await page.goto(url);
      expect(await page.title()).toBe("a2l3aQ==");
    });
  });
});
