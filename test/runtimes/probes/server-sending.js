// What can go wrong only where a body is streamed: on servers and in Workers.
import { base64Field, jsonBody, Uploads } from "base64-web-streams/json";
import { assert } from "chai";
import { answerChecks } from "../../support/answer-checks.js";
import { rejectionOf } from "../../support/checks.js";
import { utf8 } from "../../support/data.js";
import { readAll, repeat, settle, streamOfChunks } from "../../support/streams.js";
import { waitFor } from "../../support/waiting.js";

const CHUNK = new Uint8Array(65_536);
const COUNT = 512;
const large = () => streamOfChunks(repeat(CHUNK, COUNT));
const sized = (stream) => base64Field(stream, { size: COUNT * CHUNK.length });
const lengthOfDocument = (count) => 4 * Math.ceil((count * CHUNK.length) / 3) + '[""]'.length;
const IS_WORKER = "FixedLengthStream" in globalThis;
const KIWI = '["a2l3aQ=="]';

/** A source that gives a little, and then waits until it is cancelled. */
function stalling() {
  let cancel;
  const cancelled = new Promise((resolve) => (cancel = resolve));
  const start = (controller) => controller.enqueue(CHUNK);
  const waitForCancel = () => waitFor("the source's cancel", cancelled);
  return Object.assign(new ReadableStream({ start, cancel }), { waitForCancel });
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
        await source.waitForCancel();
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

  async "cancelling an endless early reply releases the sources"(url) {
    for (const status of [200, 413]) {
      const source = stalling();
      const response = await jsonBody([source]).send(`${url}/endless/${status}`);
      await response.body.cancel();
      await source.waitForCancel();
    }
  },

  async "an early reply that nobody reads is not buffered"(url) {
    for (const status of [200, 413]) {
      const reply = large();
      // Node's own replies have this type.
      const fetch = async () =>
        Object.defineProperty(new Response(reply, { status }), "type", { value: "basic" });
      const response = await jsonBody([stalling()]).send(url, { fetch });
      await settle();
      assert.isBelow(reply.record.pulls, 5);
      assert.lengthOf(await readAll(response.body), COUNT * CHUNK.length);
    }
  },

  async "a server that does not read holds the source back"(url) {
    let isHeld = true;
    let count = 0;
    function* untilReleased() {
      for (; isHeld; count++) {
        if (count * CHUNK.length > 2 ** 30) throw new Error("Nothing held the source back");
        yield CHUNK;
      }
    }
    const sending = jsonBody([streamOfChunks(untilReleased())]).send(`${url}/slow/held`);
    // Nothing announces a full socket. If a slow machine only seems to have stopped, this passes too.
    for (let seen = -1; count > seen; await Promise.race([settle(200), sending])) seen = count;
    isHeld = false;
    const [response] = await Promise.all([sending, fetch(`${url}/open/held`)]);
    assert.deepEqual(await response.json(), { size: lengthOfDocument(count) });
  },

  async "a server that accepts early gets the whole body, or a broken request"(url) {
    const whole = lengthOfDocument(COUNT);
    for (const [name, field] of Object.entries({ sized, unsized: (stream) => stream })) {
      const path = `/accepting/${name}`;
      const times = [Date.now()];
      let sent = 0;
      function onUploadProgress({ loaded }) {
        sent = loaded;
        times.push(Date.now());
      }
      const response = await jsonBody([field(large())]).send(url + path, { onUploadProgress });
      times.push(Date.now());
      // As the manual says, a Worker gives up on an upload that stands still for 2 seconds.
      const stoodStill = times.some((time, index) => time - times[index - 1] >= 1900);
      assert.deepEqual([response.status, await response.json()], [202, {}]);
      const over = await fetch(`${url}/over/${encodeURIComponent(path)}`);
      const { isWhole, size } = await over.json();
      assert.isAtLeast(sent, size, name);
      if (IS_WORKER && stoodStill) continue;
      assert.equal(isWhole, size === whole, name);
      // Node and Bun give up when the reply ends, unless they have finished by then.
      if (globalThis.Deno || IS_WORKER) assert.equal(size, whole, name);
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

  async "a wrapper that makes a Request sends the first bytes before the source ends"(url) {
    const original = globalThis.fetch;
    const uploads = new Uploads();
    const once = (input, init) => uploads.fetch(new Request(input, init));
    const twice = (input, init) => uploads.fetch(new Request(new Request(input, init), {}));
    const byFetch = (to, source) =>
      fetch(to, post(`["${uploads.add(source)}"]`, "application/json"));
    const bySend = (to, source) => jsonBody([source]).send(to);
    const withSize = (to, source) => byFetch(to, base64Field(source, { size: 2 * CHUNK.length }));
    const rows = [
      [once, byFetch],
      [once, withSize],
    ];
    // These copy a Request that streams, which we can follow only in some runtimes.
    if (!globalThis.Bun && !IS_WORKER) rows.push([twice, byFetch]);
    if (globalThis.process?.versions?.undici) rows.push([once, bySend]);
    try {
      for (const [index, [wrapper, send]] of rows.entries()) {
        const path = `/wrapped/${index}`;
        async function* source() {
          yield CHUNK;
          await original(`${url}/arrived/${encodeURIComponent(path)}`);
          yield CHUNK;
        }
        globalThis.fetch = wrapper;
        const response = await send(url + path, source());
        assert.deepEqual(await response.json(), { size: lengthOfDocument(2) });
      }
    } finally {
      globalThis.fetch = original;
    }
  },

  async "a wrapper's own Request keeps its length"(url) {
    const uploads = new Uploads();
    uploads.add("unused");
    const wrapper = () =>
      uploads.fetch(new Request(`${url}/length`, post("[]", "application/json")));
    assert.equal(await (await jsonBody(1).send(url, { fetch: wrapper })).json(), "2");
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

export default ({ host, url }) => answerChecks(host, (name) => CHECKS[name](url));
