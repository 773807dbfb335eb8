import { expect, test } from "vitest";
import { callIn } from "../support/launchers/index.js";
import { reportBrowserUploads } from "./suites/browser-uploads.js";
import { reportConformance } from "./suites/conformance.js";
import { reportHandlers } from "./suites/handlers.js";
import { reportSending } from "./suites/sending.js";

reportSending("chromium");
reportBrowserUploads("chromium");
reportHandlers("chromium");

reportConformance("chromium", { title: "in a Web Worker", inWebWorker: true });

reportConformance("chromium", {
  title: "with no base64 methods, no Buffer and no WebAssembly",
  engines: ["default", "portable"],
  prelude: `for (const name of ["toBase64", "setFromBase64"]) delete Uint8Array.prototype[name];
    delete Uint8Array.fromBase64;
    delete globalThis.WebAssembly;`,
});

test("a DataUrlDecoderStream can be transferred to a Web Worker", async () => {
  const read = (url) => callIn("chromium", new URL("probes/transfer.js", import.meta.url), { url });
  expect(await read("data:a/b;base64,b2s=")).toEqual(["ok", "a/b"]);
  expect(await read("data:,")).toEqual(["failed", "INVALID_ENVELOPE"]);
});
