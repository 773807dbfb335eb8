// The manual's recipes that store an upload, or serve it again.
import { parse } from "content-disposition";
import OpenAI from "openai";
import { expect, onTestFinished, test, vi } from "vitest";
import { assertSame, rejectionOf } from "../support/checks.js";
import { randomBytes, split } from "../support/data.js";
import { HARD_NAMES } from "../support/file-names.js";
import { withMiniflare } from "../support/launchers/miniflare.js";
import { beginPost, postPatiently } from "../support/patient-client.js";
import { recipeFolder } from "../support/recipe-folder.js";
import { withS3 } from "../support/s3-server.js";
import { streamOfChunks } from "../support/streams.js";
import { withUploadApi } from "../support/upload-api.js";
import { waitFor, waitUntil } from "../support/waiting.js";

const { load, moduleOf } = recipeFolder();

const LARGE = Buffer.from(randomBytes(11_000_000));
const FILES = [Buffer.alloc(0), Buffer.from("kiwi"), LARGE];
const documentOf = (bytes) => JSON.stringify({ content: bytes.toString("base64"), name: "a" });
const FAULTS = {
  INVALID_CHARACTER: documentOf(LARGE).replace('=","name"', '!","name"'),
  INVALID_JSON: documentOf(LARGE).slice(0, -1),
};

test("the recipe for R2 stores a file, or leaves no object and no open upload", () => {
  const worker = moduleOf(
    "to-r2.js",
    `import { watchingBucket } from "./node_modules/base64-web-streams/test/support/watching-bucket.js";
     import worker from "./json-to-r2.js";
     export default watchingBucket(worker);`,
  );
  return withMiniflare(worker, async ({ url, bucket }) => {
    const post = (body, headers) => postPatiently(url, Buffer.from(body), headers);
    const leftovers = async () => (await fetch(`${url}/leftovers`)).json();
    for (const text of [...Object.values(FAULTS), '{"content":null}']) {
      expect([(await post(text)).status, await leftovers()]).toEqual([400, []]);
    }
    expect((await post(documentOf(LARGE), { "Content-Type": "text/plain" })).status).toBe(415);
    expect((await post(`${" ".repeat(2 ** 20)}{}`)).status).toBe(413);
    const socket = await beginPost(url, 1000);
    socket.write('{"content":"QUJD');
    await waitUntil("the upload has begun", async () => (await leftovers()).length === 1);
    socket.destroy();
    await waitUntil("the upload is aborted", async () => (await leftovers()).length === 0);
    for (const bytes of FILES) {
      const { id } = JSON.parse((await post(documentOf(bytes))).text);
      assertSame(new Uint8Array(await (await bucket.get(id)).arrayBuffer()), bytes);
    }
  });
});

test("storeInS3 puts a file in S3, or aborts and releases its source", () =>
  withS3(async ({ client, objects, uploads }) => {
    const { storeInS3 } = await load("json-to-s3.js");
    for (const [code, text] of Object.entries(FAULTS)) {
      expect((await rejectionOf(storeInS3(client, "bucket", "key", text))).code).toBe(code);
    }
    const source = streamOfChunks(split(documentOf(LARGE), 65_536));
    expect((await rejectionOf(storeInS3(client, "bucket", "full", source))).name).toBe("Full");
    await waitFor("the source's cancel", source.record.cancelled);
    expect([...objects.keys(), ...uploads.keys()]).toEqual([]);
    for (const bytes of FILES) {
      await storeInS3(client, "bucket", "key", documentOf(bytes));
      assertSame(objects.get("key"), bytes);
    }
  }));

test("without the permission to abort, storeInS3 fails with AccessDenied, and the parts stay", () =>
  withS3(async ({ client, uploads }) => {
    const { storeInS3 } = await load("json-to-s3.js");
    const { name } = await rejectionOf(storeInS3(client, "bucket", "denied", FAULTS.INVALID_JSON));
    expect([name, ...uploads.keys()]).toEqual(["AccessDenied", "denied"]);
  }));

test("asDownload gives the bytes under any name", async () => {
  const { asDownload } = await load("named-download.js");
  for (const name of [...HARD_NAMES, "half \ud800"]) {
    const response = asDownload("a2l3aQ==", name);
    const { type, parameters } = parse(response.headers.get("Content-Disposition"));
    expect([type, parameters.filename]).toEqual(["attachment", name.toWellFormed()]);
    expect(await response.text()).toBe("kiwi");
  }
});

test("a long-lived client sends each file on a retry too, and then forgets it", () =>
  withUploadApi(async (url, requestsTo) => {
    vi.stubGlobal("client", new OpenAI({ apiKey: "dummy", baseURL: `${url}/flaky` }));
    vi.stubGlobal("model", "model");
    onTestFinished(() => vi.unstubAllGlobals());
    const { describe } = await load("long-lived-client.js");
    for (const text of ["kiwi", "fig"]) await describe(new Blob([text]));
    const sent = requestsTo("/flaky").map(({ text }) => /base64,(.*?)"/.exec(text)[1]);
    expect(sent).toEqual(["a2l3aQ==", "a2l3aQ==", "Zmln"]);
  }));
