// The routes of examples/upload, on both of its servers.
import { parse } from "content-disposition";
import { afterEach, aroundAll, describe, expect, test } from "vitest";
import { assertSame } from "../support/checks.js";
import { randomBytes } from "../support/data.js";
import { HARD_NAMES } from "../support/file-names.js";
import { UPLOAD_SERVERS } from "../support/launchers/upload-servers.js";
import { beginPost, postPatiently, readReply } from "../support/patient-client.js";
import { waitUntil } from "../support/waiting.js";

const LIMIT = 11_000_000;
const BYTES = Buffer.from(randomBytes(LIMIT));
const BASE64 = BYTES.toString("base64");

describe.for(Object.keys(UPLOAD_SERVERS))("the %s server", (kind) => {
  let server;
  aroundAll((runSuite) =>
    UPLOAD_SERVERS[kind]({ MAX_FILE_BYTES: String(LIMIT) }, (started) => {
      server = started;
      return runSuite();
    }),
  );
  const request = (path, method, body, type = "application/json") =>
    fetch(`${server.url}/files${path}`, { method, body, headers: { "Content-Type": type } });
  const list = async () => (await request("")).json();
  async function store(document) {
    const response = await request("", "POST", JSON.stringify(document));
    expect(response.status).toBe(201);
    return response.json();
  }
  afterEach(async () => {
    for (const { id } of await list()) await request(`/${id}`, "DELETE");
    expect(await server.leftovers()).toEqual([]);
  });

  test("files of one name are stored, listed and served, whatever the document's form", async () => {
    const rows = [
      [{ content: BASE64, other: [1], name: "a" }, BYTES],
      [{ name: "a", content: "" }, Buffer.alloc(0)],
      [{ name: "a", content: "data:text/html;base64,a2l3aQ==" }, Buffer.from("kiwi")],
    ];
    const files = [];
    for (const [document, bytes] of rows) {
      const file = await store(document);
      files.push(file);
      expect(file).toMatchObject({ name: "a", size: bytes.length });
      const response = await request(`/${file.id}`);
      expect(response.headers.get("Content-Length")).toBe(String(bytes.length));
      assertSame(new Uint8Array(await response.arrayBuffer()), bytes);
      const head = await request(`/${file.id}`, "HEAD");
      expect([head.status, head.headers.get("Content-Length")]).toEqual([
        200,
        String(bytes.length),
      ]);
    }
    expect(new Set(await list())).toEqual(new Set(files));
  });

  test("any name comes back as text, on a download that cannot run", async () => {
    for (const name of HARD_NAMES) {
      const { id } = await store({ name, content: btoa("<script>alert(1)</script>") });
      const { headers } = await request(`/${id}`);
      const { type, parameters } = parse(headers.get("Content-Disposition"));
      expect([type, parameters.filename]).toEqual(["attachment", name]);
      expect(headers.get("Content-Type")).toBe("application/octet-stream");
      expect(headers.get("X-Content-Type-Options")).toBe("nosniff");
    }
    expect((await list()).map(({ name }) => name).sort()).toEqual([...HARD_NAMES].sort());
    for (const key of await server.leftovers())
      expect(key).toMatch(/^(\w+\/|upload-)[\da-f-]{36}(\.json|\.bytes)?$/);
  });

  test.for([
    ["bad base64 at the start", `{"name":"a","content":"!${BASE64}"}`, 400, "offset 23"],
    ["bad base64 at the end", `{"name":"a","content":"${BASE64}!"}`, 400, "invalid character"],
    ["JSON that is cut short", `{"name":"a","content":"${BASE64}"`, 400, "cut off"],
    ["a file over the limit", `{"content":"${"QUJD".repeat(7e6)}"}`, 413, `${LIMIT}`],
    ["a second content", '{"name":"a","content":"","content":""}', 400, "second value"],
    ["no name", `{"content":"${BASE64}"}`, 400, "name must be"],
    ["a broken name", '{"content":"","name":"\\ud800"}', 400, "name must be"],
    ["null content", '{"name":"a","content":null}', 400, "/content"],
    ["a long document", `{"content":"","other":"${"a".repeat(10_000)}"}`, 413, "10000 bytes"],
    ["no content", "null", 400, "/content"],
    ["no body", "", 400, "empty"],
  ])("%s leaves nothing, and a client that reads last gets the reason", async (row) => {
    const [, text, status, words] = row;
    const reply = await postPatiently(`${server.url}/files`, Buffer.from(text));
    expect(reply).toEqual({ status, text: expect.stringContaining(words) });
    expect(await server.leftovers()).toEqual([]);
  });

  test("only JSON is stored, because another site can post any other type", async () => {
    const body = Buffer.from(`{"name":"a","content":"${BASE64}"}`);
    for (const type of ["text/plain", "text/plain; application/json", "multipart/form-data", ""]) {
      const reply = await postPatiently(`${server.url}/files`, body, { "Content-Type": type });
      expect(reply.status, type).toBe(415);
    }
    expect((await request("", "POST", body, "Application/JSON; charset=utf-8")).status).toBe(201);
  });

  test("an unfinished upload is not listed, and a disconnect removes it", async () => {
    for (const leave of ["destroy", "resetAndDestroy"]) {
      const socket = await beginPost(`${server.url}/files`, 2 * BASE64.length);
      await new Promise((resolve) => socket.write(`{"name":"a","content":"${BASE64}"`, resolve));
      await waitUntil("the upload has begun", async () => (await server.leftovers()).length > 0);
      expect(await list()).toEqual([]);
      socket[leave]();
      await waitUntil("the upload is removed", async () => (await server.leftovers()).length === 0);
    }
  });

  const postDraft = (document) =>
    fetch(`${server.url}/drafts`, {
      method: "POST",
      body: JSON.stringify(document),
      headers: { "Content-Type": "application/json" },
    });
  const statusOf = async (id, method) => (await request(`/${id}`, method)).status;

  test("a draft is no file until it is confirmed, and a repeated confirmation changes nothing", async () => {
    const draft = await (await postDraft({ name: "a", content: BASE64 })).json();
    const { id } = draft;
    expect([await list(), await statusOf(id), await statusOf(id, "DELETE")]).toEqual([
      [],
      404,
      404,
    ]);
    const confirm = async () => (await request(`/${id}`, "PUT")).json();
    const replies = [...(await Promise.all([confirm(), confirm()])), await confirm()];
    expect([...replies, ...(await list())]).toEqual(Array(4).fill(draft));
    assertSame(new Uint8Array(await (await request(`/${id}`)).arrayBuffer()), BYTES);
    expect([await statusOf(id, "DELETE"), await statusOf(id, "PUT")]).toEqual([204, 404]);
    expect((await postDraft({ name: "a".repeat(256), content: "" })).status).toBe(400);
  });

  test("neither DELETE nor a confirmation touches an upload that is still arriving", async () => {
    const body = `{"name":"a","content":"${BASE64}"}`;
    const socket = await beginPost(`${server.url}/files`, body.length);
    socket.write(body.slice(0, 1_000_000));
    await waitUntil("the upload has begun", async () => (await server.leftovers()).length > 0);
    const [id] = /[\da-f-]{36}(?=\.|$)/.exec((await server.leftovers())[0]);
    expect([await statusOf(id, "DELETE"), await statusOf(id, "PUT")]).toEqual([404, 404]);
    socket.write(body.slice(1_000_000));
    expect((await readReply(socket)).status).toBe(201);
    assertSame(new Uint8Array(await (await request(`/${id}`)).arrayBuffer()), BYTES);
  });

  test("a file that is gone, or a path that is no id, gives a clear 404", async () => {
    const { id } = await store({ name: "a", content: "" });
    expect((await request(`/${id}`, "DELETE")).status).toBe(204);
    for (const path of [`/${id}`, `/${id}.json`, "/..%2f..%2fetc"]) {
      for (const method of ["GET", "DELETE"]) {
        const response = await request(path, method);
        expect([response.status, (await response.json()).error]).toEqual([
          404,
          expect.stringMatching(/no such.* file/),
        ]);
      }
    }
  });

  test("the page and the package's modules are served", async () => {
    expect(await (await fetch(`${server.url}/?a=1`)).text()).toContain("no log-in");
    const { headers } = await fetch(`${server.url}/dist/json.js`);
    expect(headers.get("Content-Type")).toContain("javascript");
  });
});
