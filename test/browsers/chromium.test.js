import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import { expect, onTestFinished, test } from "vitest";
import { reportConformance } from "../runtimes/suites/conformance.js";
import { reportPortableBlocks } from "../runtimes/suites/docs.js";
import { reportHandlers } from "../runtimes/suites/handlers.js";
import { reportSending } from "../runtimes/suites/sending.js";
import { assertSame } from "../support/checks.js";
import { randomBytes } from "../support/data.js";
import { writeBlocks } from "../support/doc-blocks.js";
import { launchChromium } from "../support/launchers/browsers.js";
import { withFileInput } from "../support/launchers/drivers.js";
import { callIn } from "../support/launchers/index.js";
import { temporaryFolder } from "../support/temporary-folder.js";
import { withUploadApi } from "../support/upload-api.js";
import { reportBrowserUploads } from "./uploads.js";

const folder = temporaryFolder();
const probe = (name) => new URL(`probes/${name}.js`, import.meta.url);

reportSending("chromium");
reportBrowserUploads("chromium");
reportHandlers("chromium");
reportPortableBlocks(["chromium"]);

reportConformance("chromium", { title: "in a Web Worker", inWebWorker: true });

reportConformance("chromium", {
  title: "with no base64 methods, no Buffer and no WebAssembly",
  engines: ["default", "portable"],
  prelude: `for (const name of ["toBase64", "setFromBase64"]) delete Uint8Array.prototype[name];
    delete Uint8Array.fromBase64;
    delete globalThis.WebAssembly;`,
});

test("a DataUrlDecoderStream can be transferred to a Web Worker", async () => {
  const read = (url) => callIn("chromium", probe("transfer"), { url });
  expect(await read("data:a/b;base64,b2s=")).toEqual(["ok", "a/b"]);
  expect(await read("data:,")).toEqual(["failed", "INVALID_ENVELOPE"]);
});

test("under script-src 'self' the default is silent, and simdEngine falls back", async () => {
  const options = {
    headers: { "Content-Security-Policy": "script-src 'self'" },
    prelude: `globalThis.violations = [];
      addEventListener("securitypolicyviolation", (event) => violations.push(event.blockedURI));`,
  };
  const run = (triesSimd) => callIn("chromium", probe("strict-policy"), { triesSimd }, options);
  expect(await run(false)).toEqual({ engine: "undefined", violations: [] });
  expect(await run(true)).toEqual({ engine: "undefined", violations: ["wasm-eval"] });
});

test("an SDK sends a picked file on both attempts", () =>
  withUploadApi((api, requestsTo) =>
    withFileInput("chromium", probe("sdk-page"), async ({ pick, call }) => {
      const path = join(folder, "file.pdf");
      const bytes = Buffer.from(randomBytes(3_000_001));
      writeFileSync(path, bytes);
      await pick([path]);
      const { size, progress } = await call("sendPickedFile", `${api}/flaky`);
      expect(progress).toEqual({ loaded: size, total: size });
      expect(requestsTo("/flaky")).toHaveLength(2);
      for (const { text, headers } of requestsTo("/flaky")) {
        assertSame(JSON.parse(text).messages[0].content[0].source.data, bytes.toString("base64"));
        expect(headers["content-length"]).toBe(String(size));
        expect(headers["content-type"]).toBe("application/json");
      }
    }),
  ));

test("the manual's download saves the bytes under their name", async () => {
  writeBlocks(folder);
  const contents = `import { download } from "./download.js"; download(new Blob(["fig"]), "fig.txt");`;
  const stdin = { contents, resolveDir: folder };
  const { outputFiles } = await build({ stdin, bundle: true, format: "esm", write: false });
  const browser = await launchChromium();
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  const saving = page.waitForEvent("download");
  await page.addScriptTag({ type: "module", content: outputFiles[0].text });
  const saved = await saving;
  expect([saved.suggestedFilename(), readFileSync(await saved.path(), "utf8")]).toEqual([
    "fig.txt",
    "fig",
  ]);
});

test("a FileList is written as an object, and as an array when it is spread", async () => {
  expect(await callIn("chromium", probe("file-list"))).toBe('[{"0":"Zmln"},["Zmln"]]');
});
