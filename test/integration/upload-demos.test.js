// Starting, stopping and changing the two servers of examples/upload, as their README says.
import {
  cpSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import pidtree from "pidtree";
import { describe, expect, test } from "vitest";
import { withFolder } from "../support/launchers/folder.js";
import { UPLOAD_EXAMPLE, UPLOAD_SERVERS, withDemo } from "../support/launchers/upload-servers.js";
import { beginPost, postPatiently } from "../support/patient-client.js";
import { recipeFolder } from "../support/recipe-folder.js";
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
