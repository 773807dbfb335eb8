import { createHash } from "node:crypto";
import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { randomBytes } from "../support/data.js";
import { startDemo } from "../support/demo.js";
import { temporaryFolder } from "../support/temporary-folder.js";

const sha256 = (bytes) => createHash("sha256").update(bytes).digest("hex");
const fileOf = (name, bytes) => ({
  name,
  mimeType: "application/octet-stream",
  buffer: Buffer.from(bytes),
});

const folder = temporaryFolder();
let demo;
beforeAll(async () => {
  demo = await startDemo();
});
afterAll(() => demo.stop());

async function finishedRow(page, index, status) {
  const row = page.getByRole("listitem").nth(index);
  await row.getByRole("status").filter({ hasText: status }).waitFor();
  return row;
}

test("picked files arrive whole, and a name full of markup stays text", async () => {
  const page = await demo.open();
  const files = [
    fileOf(`"><img src=x onerror="document.title='x'"> &amp; 'é'\\.bin`, randomBytes(3_000_001)),
    fileOf("empty", []),
  ];
  const reply = page.waitForResponse("**/upload");
  await page.getByLabel("Drop files here").setInputFiles(files);
  expect((await (await reply).json()).name).toBe(files[0].name);
  for (const [index, { name, buffer }] of files.entries()) {
    const row = await finishedRow(page, index, "Received");
    expect(await row.getByRole("heading").textContent()).toBe(name);
    const facts = [`${buffer.length.toLocaleString("en")} bytes`, sha256(buffer)];
    expect(await row.getByRole("definition").allTextContents()).toEqual(facts);
  }
  expect(await page.locator("img").count()).toBe(0);
});

test("a dropped file arrives too", async () => {
  const page = await demo.open();
  const dataTransfer = await page.evaluateHandle(() => {
    const transfer = new DataTransfer();
    transfer.items.add(new File(["kiwi"], "dropped.txt"));
    return transfer;
  });
  await page.dispatchEvent("#drop-zone", "drop", { dataTransfer });
  expect(await (await finishedRow(page, 0, "Received")).textContent()).toContain(sha256("kiwi"));
});

test("an upload shows progress and can be cancelled, and the next one goes on", async () => {
  const page = await demo.open();
  await page.route("**/upload", () => {}, { times: 1 });
  const held = page.waitForRequest("**/upload");
  await page
    .getByLabel("Drop files here")
    .setInputFiles([fileOf("held", "a"), fileOf("next", "b")]);
  await held;
  const bar = page.getByRole("progressbar", { name: "Progress of held" });
  expect(await bar.evaluate(({ value }) => value)).toBe(0);
  expect(await page.locator(".amount").first().textContent()).toBe("0 of 32 bytes (0%)");
  await page.getByRole("button", { name: "Cancel held" }).click();
  await finishedRow(page, 0, "Cancelled");
  await finishedRow(page, 1, "Received");
});

test("the bar and its label agree, while encoding and while sending", async () => {
  const page = await demo.open();
  await page.evaluate(() => {
    globalThis.shown = [];
    const note = () => {
      const [bar, status, amount] = document.querySelectorAll("li progress, li p");
      const percent = /(\d+)%/.exec(amount.textContent)?.[1];
      if (percent) shown.push([status.textContent, Math.floor(bar.value * 100), Number(percent)]);
    };
    const changes = { subtree: true, childList: true };
    new MutationObserver(note).observe(document.querySelector("ul"), changes);
  });
  await page.getByLabel("Drop files here").setInputFiles(fileOf("a", randomBytes(5_000_000)));
  await finishedRow(page, 0, "Received");
  const shown = await page.evaluate("shown");
  expect(shown.filter(([, bar, label]) => bar !== label)).toEqual([]);
  expect(shown.some(([status, bar]) => status.includes("encoding") && bar > 50)).toBe(true);
  expect(shown.some(([status, bar]) => status.includes("sending") && bar < 50)).toBe(true);
});

test("a failed upload says so", async () => {
  const page = await demo.open();
  await page.route("**/upload", (route) => route.abort());
  await page.getByLabel("Drop files here").setInputFiles(fileOf("lost", "a"));
  expect(await (await finishedRow(page, 0, "Failed")).textContent()).toContain(
    "could not be reached",
  );
});

test("the server explains a bad document, even a long one", async () => {
  const bodies = {
    [`{"content":"!${"A".repeat(3_000_000)}"}`]: "offset 12",
    "{}": "/content",
    '{"content":null}': "null",
  };
  for (const [body, words] of Object.entries(bodies)) {
    const response = await fetch(`${demo.url}upload`, { method: "POST", body });
    expect(response.status).toBe(400);
    expect((await response.json()).error).toContain(words);
  }
});

test("the page fits a phone, names the package, and takes a query", async () => {
  const page = await demo.open();
  await page.setViewportSize({ width: 320, height: 640 });
  expect((await page.goto(`${demo.url}?a=1`)).status()).toBe(200);
  await page.getByLabel("Drop files here").setInputFiles(fileOf("long".repeat(40), "a"));
  await finishedRow(page, 0, "Received");
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(320);
  expect(await page.locator("main").textContent()).toContain("base64-web-streams");
});

test("a picked file that has been deleted fails, and is not sent as empty", async () => {
  const path = join(folder, "deleted.bin");
  writeFileSync(path, "kiwi");
  const page = await demo.open();
  await page.setContent('<input type="file">');
  await page.locator("input").setInputFiles(path);
  rmSync(path);
  const outcome = await page.evaluate(`import("/dist/json.js")
    .then(({ jsonBody }) => jsonBody(document.querySelector("input").files[0]).blob())
    .then((blob) => blob.text(), (error) => "failed: " + error.name)`);
  expect(outcome).toMatch(/^failed/);
});
