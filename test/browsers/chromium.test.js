import { expect, test } from "vitest";
import { reportConformance } from "../runtimes/suites/conformance.js";
import { reportHandlers } from "../runtimes/suites/handlers.js";
import { reportSending } from "../runtimes/suites/sending.js";
import { callIn } from "../support/launchers/index.js";
import { reportBrowserUploads } from "./uploads.js";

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
