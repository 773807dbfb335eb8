import { spawn } from "node:child_process";
import { once } from "node:events";
import { launchChromium } from "./launchers/browsers.js";

/** Starts the upload demo's server, and a Chromium to visit it with. */
export async function startDemo() {
  const server = spawn(process.execPath, ["examples/upload/server.js"], {
    stdio: ["ignore", "pipe", "inherit"],
  });
  const [announcement] = await once(server.stdout, "data");
  const [url] = /http\S+/.exec(announcement);
  const browser = await launchChromium();
  return {
    url,
    pid: server.pid,
    async open() {
      const page = await browser.newPage();
      await page.goto(url);
      return page;
    },
    async stop() {
      server.kill();
      await browser.close();
    },
  };
}
