// Starting, stopping and changing the two servers of examples/upload, as their README says.
import {
  cpSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  utimesSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import pidtree from "pidtree";
import { describe, expect, test } from "vitest";
import { withFolder } from "../support/launchers/folder.js";
import { UPLOAD_EXAMPLE, UPLOAD_SERVERS, withDemo } from "../support/launchers/upload-servers.js";
import { beginPost, postPatiently, readReply } from "../support/patient-client.js";
import { recipeFolder } from "../support/recipe-folder.js";
import { settle } from "../support/streams.js";
import { waitUntil } from "../support/waiting.js";

const { folder: root } = recipeFolder();
const DEMOS = { Node: "examples/upload/server.js", Worker: "test/support/serve-upload-worker.js" };
const KIWI = Buffer.from('{"name":"a","content":"a2l3aQ=="}');
const MEGABYTES = "QUJD".repeat(10_000_000);

function copyOfExample(name) {
  const copy = join(root, name);
  cpSync(UPLOAD_EXAMPLE, copy, { recursive: true, filter: (path) => !path.endsWith(".uploads") });
  return copy;
}

/** A file may go while we count. */
const bytesIn = (folder) =>
  readdirSync(folder, { recursive: true })
    .map((name) => statSync(join(folder, name), { throwIfNoEntry: false })?.size ?? 0)
    .reduce((sum, size) => sum + size, 0);

describe.for(Object.entries(DEMOS))("the %s server", ([kind, script]) => {
  test("keeps its files, and other people's, through a kill, and removes an unfinished upload", () =>
    withFolder(async (base) => {
      const [FOLDER, TMPDIR] = ["files", "temporary"].map((name) => join(base, name));
      for (const folder of [FOLDER, TMPDIR]) mkdirSync(folder);
      const id = crypto.randomUUID();
      const foreign = ["package.json", id, `${id}.json`, `${crypto.randomUUID()}.draft`];
      for (const name of foreign) writeFileSync(join(FOLDER, name), "{}");

      await withDemo(script, { FOLDER, TMPDIR }, async ({ url, pid, folder }) => {
        expect(folder).toBe(FOLDER);
        expect((await postPatiently(`${url}/files`, KIWI)).status).toBe(201);
        expect((await fetch(`${url}/files/${id}`, { method: "DELETE" })).status).toBe(404);
        const socket = (await beginPost(`${url}/files`, 1e8)).on("error", () => {});
        socket.write(`{"content":"${MEGABYTES.slice(0, 15_000_000)}`);
        await waitUntil("a second part is being stored", () => bytesIn(FOLDER) > 9 * 2 ** 20);
        for (const one of await pidtree(pid, { root: true })) process.kill(one, "SIGKILL");
      });

      rmSync(TMPDIR, { recursive: true });
      mkdirSync(TMPDIR);
      await withDemo(script, { FOLDER, TMPDIR }, async ({ url }) => {
        const files = await (await fetch(`${url}/files`)).json();
        expect(files).toMatchObject([{ name: "a", size: 4 }]);
        expect(await (await fetch(`${url}/files/${files[0].id}`)).text()).toBe("kiwi");
        // Miniflare cannot remove a part that it was still writing at the kill.
        const most = (kind === "Worker" ? 6 : 0.01) * 2 ** 20;
        await waitUntil("the unfinished upload is gone", () => bytesIn(FOLDER) < most);
      });
      expect(readdirSync(FOLDER)).toEqual(expect.arrayContaining(foreign));
      expect(readdirSync(TMPDIR)).toEqual([]);
    }));

  test("has the README's port by default, and says what to do if its port is taken", async () => {
    const command = kind === "Node" ? "demo" : "demo:worker";
    const readme = readFileSync(join(UPLOAD_EXAMPLE, "README.md"), "utf8");
    const [, port] = new RegExp(`run ${command} .*port (\\d+)`).exec(readme);
    const variables = { FOLDER: join(root, `ports-${kind}`) };
    // The developer's own demo may be running there. The message then names the port.
    const outcome = await withDemo(script, variables, ({ url }) => url, []).catch(String);
    expect(outcome).toMatch(new RegExp(`:${port}$|Port ${port} is taken`));

    await withDemo(script, variables, async ({ url }) => {
      const { id } = JSON.parse((await postPatiently(`${url}/drafts`, KIWI)).text);
      const second = withDemo(script, variables, () => {}, [new URL(url).port]);
      await expect(second).rejects.toThrow(new RegExp(`is taken.*npm run ${command} -- \\d+`));
      expect((await fetch(`${url}/files/${id}`, { method: "PUT" })).status).toBe(200);
    });
  });

  test("does not start with a limit that is no number", async () => {
    const variables = { MAX_FILE_BYTES: "100MB", FOLDER: join(root, "unused") };
    const advice = "MAX_FILE_BYTES must be a number of bytes";
    await expect(withDemo(script, variables, () => {})).rejects.toThrow(advice);
    // The Worker checks too, because the demo's launcher does not run in a deployment.
    await expect(UPLOAD_SERVERS[kind](variables, () => {})).rejects.toThrow(
      /MAX_FILE_BYTES|failed to start/,
    );
  });

  test("takes a log-in in one function, and a client that sends 40 MB first gets its 401", () => {
    const copy = copyOfExample(`log-in-${kind}`);
    const routes = join(copy, "server/routes.js");
    const check = 'return _headers.get("Cookie") === "user=kiwi";';
    writeFileSync(routes, readFileSync(routes, "utf8").replace("return true;", check));
    async function visit({ url, leftovers }) {
      const large = Buffer.from(`{"name":"a","content":"${MEGABYTES}"}`);
      for (const Connection of ["close", "keep-alive"]) {
        expect((await postPatiently(`${url}/files`, large, { Connection })).status).toBe(401);
      }
      expect([(await fetch(`${url}/files`)).status, await leftovers()]).toEqual([401, []]);
      expect((await postPatiently(`${url}/files`, KIWI, { Cookie: "user=kiwi" })).status).toBe(201);
    }
    return UPLOAD_SERVERS[kind]({}, visit, copy);
  });
});

test("the Node server outlives a page file that is gone, and knows an image's type", () => {
  const copy = copyOfExample("page-files");
  for (const name of ["a.svg", "a.other"]) writeFileSync(join(copy, "page", name), "<svg/>");
  async function visit({ url }) {
    rmSync(join(copy, "page/page.css"));
    expect((await fetch(`${url}/page.css`)).status).toBe(500);
    const typeOf = async (name) => (await fetch(`${url}/${name}`)).headers.get("Content-Type");
    expect([await typeOf("a.svg"), await typeOf("a.other")]).toEqual([
      "image/svg+xml",
      "application/octet-stream",
    ]);
  }
  return UPLOAD_SERVERS.Node({}, visit, copy);
});

/** A copy of the example whose Node server has these edits, to scale its timers down. */
function withEditedServer(name, edits, use) {
  const copy = copyOfExample(name);
  const path = join(copy, "server.js");
  for (const [before, after] of edits) {
    const text = readFileSync(path, "utf8");
    expect(text).toContain(before);
    writeFileSync(path, text.replace(before, after));
  }
  return UPLOAD_SERVERS.Node({}, use, copy);
}

test("the running Node server removes a draft that nobody confirms, and keeps the files", () =>
  withEditedServer("sweeping", [["ONE_HOUR / 6", "20"]], async ({ url, folder, leftovers }) => {
    const post = async (path) => JSON.parse((await postPatiently(url + path, KIWI)).text).id;
    const [file, old, young] = [await post("/files"), await post("/drafts"), await post("/drafts")];
    const longAgo = new Date(Date.now() - 61 * 60 * 1000);
    for (const id of [file, old]) utimesSync(join(folder, `upload-${id}.bytes`), longAgo, longAgo);
    await waitUntil("the old draft is gone", async () => !String(await leftovers()).includes(old));
    const confirm = async (id) => (await fetch(`${url}/files/${id}`, { method: "PUT" })).status;
    expect([await confirm(old), await confirm(young)]).toEqual([404, 200]);
    expect(await (await fetch(`${url}/files/${file}`)).text()).toBe("kiwi");
  }));

test("the Node server takes a steady upload for over five minutes, and drops a stalled one", () => {
  // Node's five minutes become half a second, and our minute three seconds.
  const defaults = `Object.assign(server, { requestTimeout: 500, headersTimeout: 500, connectionsCheckingInterval: 50 });`;
  const edits = [
    ["Object.assign(server,", `${defaults} $&`],
    ["timeout: 60_000", "timeout: 3000"],
  ];
  return withEditedServer("timeouts", edits, async ({ url }) => {
    const stalled = (await beginPost(`${url}/files`, 100)).resume();
    stalled.write("{");
    const steady = await beginPost(`${url}/files`, KIWI.length);
    for (const byte of KIWI) await settle(50).then(() => steady.write(Uint8Array.of(byte)));
    expect((await readReply(steady)).status).toBe(201);
    await waitUntil("the stalled client is dropped", () => stalled.destroyed);
  });
});
