// What only Node's own tools can show.
import { runInNewContext } from "node:vm";
import {
  Base64DecoderStream,
  Base64EncoderStream,
  decodeInto,
  encodeInto,
} from "base64-web-streams";
import { jsonBody, parseJson } from "base64-web-streams/json";
import { expect, onTestFinished, test, vi } from "vitest";
import { fromUtf8 } from "../support/data.js";
import { collectUntil } from "../support/garbage.js";
import { callIn } from "../support/launchers/index.js";
import { evaluateInNode, runScript } from "../support/launchers/processes.js";
import { readAll, through } from "../support/streams.js";

/** Nothing is sent to it: each `fetch` is a stand-in. */
const UNUSED_URL = "http://127.0.0.1/";

test("buffers and views of another realm are accepted", async () => {
  const foreign = runInNewContext("new Uint8Array([98, 50, 115, 61])");
  for (const chunk of [foreign, foreign.buffer]) {
    expect(fromUtf8(await through([chunk], new Base64EncoderStream()))).toBe("YjJzPQ==");
    expect(fromUtf8(await through([chunk], new Base64DecoderStream()))).toBe("ok");
    expect(fromUtf8(await readAll(jsonBody([chunk]).stream()))).toBe('["YjJzPQ=="]');
  }
  expect(encodeInto("a", foreign)).toBe(4);
  expect(decodeInto("b2s=", foreign)).toBe(2);
  expect(fromUtf8(foreign)).toBe("ok==");
});

test("a polyfill of fromBase64 that validates nothing changes no verdict", async () => {
  const { stdout } = await evaluateInNode(`
    import { decode } from "base64-web-streams";
    Uint8Array.prototype.toBase64 = () => "";
    Uint8Array.fromBase64 = (text) => new Uint8Array(Buffer.from(text, "base64"));
    for (const text of ["Zg=A", "Zm9v====", "Z===", "Zg=", "Zm9vY"]) {
      try { decode(text); } catch (error) { console.log(error.offset); }
    }`);
  expect(stdout).toBe("3\n4\n1\n3\n5\n");
});

test("a mediaType that nobody awaits causes no unhandled rejection", async () => {
  const { stdout } = await evaluateInNode(`
    import { DataUrlDecoderStream } from "base64-web-streams/data-url";
    const bytes = new Blob(["nonsense"]).stream().pipeThrough(new DataUrlDecoderStream());
    await bytes.getReader().read().catch((error) => console.log(error.code));`);
  expect(stdout).toBe("INVALID_ENVELOPE\n");
});

test("a detached view is empty to optimized code too", async () => {
  const { stdout } = await evaluateInNode(`
    import { encode } from "base64-web-streams";
    const resizable = new Uint8Array(new ArrayBuffer(8, { maxByteLength: 16 }));
    const plain = new Uint8Array(8);
    for (let round = 0; round < 3; round++) {
      const view = new Uint8Array(8);
      structuredClone(view, { transfer: [view.buffer] });
      for (let count = 0; count < 100_000; count++) encode(count % 2 ? plain : resizable);
      console.log(encode(view).length);
    }`);
  expect(stdout).toBe("0\n0\n0\n");
});

test("in Bun, a streamed Request passes through uploads.fetch and is not kept in memory", async () => {
  const script = `import { Uploads } from "base64-web-streams/json";
    import { collectUntil } from "./test/support/garbage.js";
    let count = 0;
    const pull = (controller) =>
      count++ < 400 ? controller.enqueue(new Uint8Array(2 ** 20).fill(1)) : controller.close();
    const request = new Request("http://127.0.0.1/", { method: "POST", body: new ReadableStream({ pull }) });
    let isFreed = false;
    async function fetch({ body }) {
      let length = 0;
      for await (const chunk of body) {
        length += chunk.length;
        if (length === 300 * 2 ** 20) isFreed = await collectUntil(() => Bun.gc(true) < 100 * 2 ** 20);
      }
    }
    const uploads = new Uploads({ fetch });
    uploads.add("unused");
    await uploads.fetch(request);
    console.log(count > 400 && isFreed);`;
  expect((await runScript("bun", ["--eval", script])).stdout).toBe("true\n");
});

test("a body that has been sent, or has failed, is not kept", async () => {
  const bodies = [];
  async function fetch(_, { body }) {
    if (bodies.push(new WeakRef(body)) === 2) throw new Error("No connection");
    return new Response(await new Response(body).text());
  }
  await (await jsonBody([Buffer.from("kiwi")]).send(UNUSED_URL, { fetch })).text();
  // The error is dropped, because its stack would keep the body.
  await jsonBody([Buffer.from("kiwi")])
    .send(UNUSED_URL, { fetch })
    .catch(() => {});
  expect(bodies).toHaveLength(2);
  expect(await collectUntil(() => bodies.every((body) => !body.deref()))).toBe(true);
});

test("a runtime that has InternalError and is no browser is not taken for Firefox", async () => {
  vi.stubGlobal("InternalError", class extends Error {});
  onTestFinished(() => vi.unstubAllGlobals());
  // In Firefox, any failure to read a Blob is reported as a changed file.
  const error = new Error("mine");
  const blob = Object.assign(new Blob(["kiwi"]), { arrayBuffer: () => Promise.reject(error) });
  await expect(jsonBody([blob]).blob()).rejects.toBe(error);
});

test("an early refusal with no body cancels the source", async () => {
  const cancel = vi.fn();
  const fetch = async () => new Response(null, { status: 401 });
  const response = await jsonBody([new ReadableStream({ cancel })]).send(UNUSED_URL, { fetch });
  expect(response.status).toBe(401);
  expect(cancel).toHaveBeenCalledOnce();
});

test("where a Request refuses a stream, a Blob is sent", async () => {
  vi.stubGlobal(
    "Request",
    class {
      constructor() {
        throw new TypeError("ReadableStream uploading is not supported");
      }
    },
  );
  onTestFinished(() => vi.unstubAllGlobals());
  const fetch = async (_, { body }) => new Response(await body.text());
  const response = await jsonBody([Buffer.from("kiwi")]).send(UNUSED_URL, { fetch });
  expect(await response.text()).toBe('["a2l3aQ=="]');
});

test("parseJson finishes under fake timers", async () => {
  vi.useFakeTimers();
  onTestFinished(() => vi.useRealTimers());
  const peek = async (bytes) => (await bytes.getReader().read()).value[0];
  expect(await parseJson(new Response('["a2l3"]').body, { "/0": peek })).toEqual([107]);
});

test.for(["node-oldest", "node-current", "bun"])(
  "nothing that the caller gets keeps its input alive in %s",
  async (runtime) => {
    const probe = new URL("probes/kept-values.js", import.meta.url);
    const outcomes = Object.entries(await callIn(runtime, probe));
    expect(outcomes).not.toHaveLength(0);
    expect(outcomes.filter(([, wasFreed]) => !wasFreed)).toEqual([]);
  },
);

test.for(["node-oldest", "node-current"])(
  "a deleted source leaves nothing behind in %s",
  async (runtime) => {
    expect(await callIn(runtime, new URL("probes/deleted-sources.js", import.meta.url))).toEqual({
      freedBeforeDelete: false,
      freedAfterDelete: true,
      staysFlat: true,
    });
  },
);
