// What can go wrong only where a body is streamed: on servers and in Workers.
import { base64Field, jsonBody, Uploads } from "base64-web-streams/json";
import { assert } from "chai";
import { rejectionOf } from "../../support/checks.js";
import { utf8 } from "../../support/data.js";
import { runChecks } from "../../support/failures.js";
import { readAll, repeat, settle, streamOfChunks } from "../../support/streams.js";

const CHUNK = new Uint8Array(65_536);
const COUNT = 512;
const large = () => streamOfChunks(repeat(CHUNK, COUNT));
const sized = (stream) => base64Field(stream, { size: COUNT * CHUNK.length });
const KIWI = '["a2l3aQ=="]';

/** A source that gives a little, and then waits until it is cancelled. */
function stalling() {
  let cancel;
  const cancelled = new Promise((resolve) => (cancel = resolve));
  const start = (controller) => controller.enqueue(CHUNK);
  return Object.assign(new ReadableStream({ start, cancel }), { cancelled });
}

const post = (body, type) => ({
  method: "POST",
  body,
  headers: type ? { "Content-Type": type } : {},
});
const echo = async (response) => (await response).text();

export const CHECKS = {
  async "a wrapper that reads the body gets its bytes or an error"(url) {
    const readings = {
      arrayBuffer: (body) => body.arrayBuffer(),
      bytes: (body) => body.bytes(),
      text: (body) => body.text(),
      stream: (body) => readAll(body.stream()),
      slice: (body) => body.slice().text(),
      "new Blob": (body) => new Blob([body]).text(),
      "new Response": (body) => new Response(body).text(),
      "a clone": (body) => new Request(url, { ...post(body), duplex: "half" }).clone().text(),
      structuredClone: (body) => new Response(structuredClone(body)).text(),
      String: (body) => (body instanceof Blob ? body.text() : String(body)),
    };
    const worked = [];
    for (const [name, read] of Object.entries(readings)) {
      const wrapper = async (_, { body }) => new Response(await read(body));
      const text = await echo(jsonBody([utf8("kiwi")]).send(url, { fetch: wrapper })).catch(
        () => {},
      );
      if (text !== undefined) assert.equal(text, KIWI, name);
      if (text !== undefined) worked.push(name);
    }
    assert.includeMembers(worked, globalThis.Deno ? ["arrayBuffer", "text"] : ["new Response"]);
  },

  async "an early refusal reaches the caller, whatever the sources are doing"(url) {
    for (const status of [401, 413]) {
      for (const field of [sized, (stream) => stream]) {
        const source = stalling();
        const response = await jsonBody([field(source)]).send(`${url}/early/${status}`);
        await source.cancelled;
        assert.deepEqual([response.status, await response.json()], [status, { error: "early" }]);
        assert.equal(response.url, `${url}/early/${status}`);
      }
    }
  },

  async "an early refusal may have a status text in Latin-1"(url) {
    const response = await jsonBody([stalling()]).send(`${url}/latin-1`);
    assert.deepEqual([response.status, await response.text()], [401, "non"]);
    assert.equal(response.statusText, (await fetch(`${url}/latin-1`)).statusText);
  },

  async "an abort ends the search of a Request that streams"(url) {
    const uploads = new Uploads({ fetch: () => assert.fail("The request was sent") });
    uploads.add("unused");
    const reason = new Error("stop");
    const aborter = new AbortController();
    const { signal } = aborter;
    const init = (extra) => ({ ...post(stalling(), "application/json"), duplex: "half", ...extra });
    const failures = [
      uploads.fetch(new Request(url, init({ signal }))),
      uploads.fetch(new Request(url, init()), { signal }),
    ].map(rejectionOf);
    await settle();
    aborter.abort(reason);
    for (const failure of failures) assert.equal((await failure).message, reason.message);
  },

  async "an endless early reply waits for its reader, and a cancel releases the sources"(url) {
    for (const status of [200, 413]) {
      const source = stalling();
      const response = await jsonBody([source]).send(`${url}/endless/${status}`);
      await settle(500);
      await response.body.cancel();
      await source.cancelled;
    }
  },

  async "after an early success, progress shows whether the runtime sent it all"(url) {
    for (const [name, field] of Object.entries({ sized, unsized: (stream) => stream })) {
      let sent = 0;
      const onUploadProgress = ({ loaded }) => (sent = loaded);
      const response = await jsonBody([field(large())]).send(`${url}/accepting/${name}`, {
        onUploadProgress,
      });
      assert.deepEqual([response.status, await response.json()], [202, {}]);
      for (let seen = -1; sent > seen; await settle(500)) seen = sent;
      // The server's side of this test compares the count with what arrived.
      await fetch(`${url}/counted/${name}/${sent}`);
    }
  },

  async "a mock that answers first resolves, and may read the body later"(url) {
    let taken;
    const mock = async (_, { body }) => {
      taken = body;
      return new Response("ok", { status: 202 });
    };
    assert.equal(await echo(jsonBody([utf8("kiwi")]).send(url, { fetch: mock })), "ok");
    await settle();
    assert.equal(await new Response(taken).text(), KIWI);
  },

  async "uploads.fetch works as the global fetch, and uses a global that is patched later"(url) {
    const original = globalThis.fetch;
    const [first, second] = [new Uploads(), new Uploads()];
    const sizeBy = async (fetch, uploads) =>
      (await (await fetch(`${url}/global`, post(`["${uploads.add("kiwi")}"]`))).json()).size;
    let calls = 0;
    const wrap = (inner) => (target, init) => {
      calls++;
      return inner(target, init);
    };
    try {
      globalThis.fetch = first.fetch;
      assert.equal(await sizeBy(fetch, first), KIWI.length);
      assert.equal(await sizeBy(second.fetch, second), KIWI.length);
      assert.equal((await fetch(`${url}/plain`)).status, 200);
      assert.equal((await jsonBody([utf8("kiwi")]).send(`${url}/global`)).status, 200);
      globalThis.fetch = wrap(first.fetch);
      assert.equal(await sizeBy(fetch, first), KIWI.length);
      globalThis.fetch = wrap(original);
      calls = 0;
      assert.equal(await sizeBy(first.fetch, first), KIWI.length);
      assert.equal(calls, 1);
    } finally {
      globalThis.fetch = original;
    }
  },

  async "a Request that streams passes through, without waiting for its end"(url) {
    const uploads = new Uploads({ fetch: async (request) => new Response(request.body) });
    uploads.add("unused");
    for (const type of [undefined, "text/plain", "application/octet-stream"]) {
      const request = new Request(url, { ...post(stalling(), type), duplex: "half" });
      const reader = (await uploads.fetch(request)).body.getReader();
      assert.isAbove((await reader.read()).value.length, 0);
    }
  },

  async "a redirect tells a user of Uploads how to find the final URL, and that works"(url) {
    const uploads = new Uploads();
    const init = post(`["${uploads.add("kiwi")}"]`);
    const { message } = await rejectionOf(uploads.fetch(`${url}/redirect/307`, init));
    assert.notInclude(message, "blob()");
    assert.include(message, 'redirect: "manual"');
    const { headers } = await uploads.fetch(`${url}/redirect/307`, { ...init, redirect: "manual" });
    const response = await uploads.fetch(new URL(headers.get("Location"), url), init);
    assert.deepEqual(await response.json(), { size: KIWI.length });
  },
};

export default ({ url }) => runChecks(CHECKS, url);
