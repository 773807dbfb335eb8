// The manual's recipes that save an upload to disk, in the real frameworks.
import { mkdirSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { aroundAll, describe, expect, test } from "vitest";
import { randomBytes } from "../support/data.js";
import { familyOf } from "../support/launchers/versions.js";
import { SERVE_HANDLE, withServerModule } from "../support/launchers/web-servers.js";
import { beginPost, postPatiently } from "../support/patient-client.js";
import { recipeFolder } from "../support/recipe-folder.js";
import { settle } from "../support/streams.js";
import { waitUntil } from "../support/waiting.js";

const { folder, moduleOf } = recipeFolder();

const bytes = Buffer.from(randomBytes(3_000_001));
const documentOf = (content) => Buffer.from(`{"name":"a","content":"${content}"}`);
const GOOD = documentOf(bytes.toString("base64"));
const BAD = documentOf(`QU!${"A".repeat(32_000_000)}`);
const LARGE = documentOf("A".repeat(100_000_000));
const GZIP = { "Content-Encoding": "gzip" };

const REFUSALS = [
  [BAD, {}, 400, "offset 25"],
  [LARGE, {}, 413, "maxBytes"],
  [BAD, { "Content-Type": "text/plain" }, 415, "Send JSON"],
  [gzipSync(GOOD), {}, 400, "DecompressionStream"],
  [Buffer.from('{"content":null}'), {}, 400, "null"],
];
const GZIP_REFUSALS = [
  [gzipSync(LARGE, { level: 1 }), GZIP, 413, "maxBytes"],
  [gzipSync(BAD, { level: 0 }), GZIP, 400, "offset 25"],
  [GOOD, GZIP, 400, "Invalid gzip"],
  [gzipSync(GOOD).subarray(0, 1_000_000), GZIP, 400, "Invalid gzip"],
];

const expressFrom = (name) =>
  `${readFileSync(join(folder, "express-app.js"), "utf8").replace('"express"', `"${name}"`)}
   const server = app.listen(0, "127.0.0.1", () => console.log(String(server.address().port)));`;

const SCRIPTS = {
  "Express 4": () => expressFrom("express-4"),
  "Express 5": () => expressFrom("express"),
  Fastify: () => `import { app } from "./fastify-app.js";
    console.log(new URL(await app.listen({ port: 0, host: "127.0.0.1" })).port);`,
  Hono: (runtime) => `import { Hono } from "hono";
    import { receive } from "./receive.js";
    import { saveFile } from "./save-file.js";
    const handle = new Hono().post("/files", (context) => receive(context.req.raw, saveFile)).fetch;
    ${SERVE_HANDLE[familyOf(runtime)]}`,
};

const SETUPS = [
  ["Express 4", "node-oldest"],
  ...["node-current", "bun", "deno"].map((runtime) => ["Express 5", runtime]),
  ...["node-oldest", "node-current"].map((runtime) => ["Fastify", runtime]),
  ...["node-oldest", "node-current", "bun", "deno"].map((runtime) => ["Hono", runtime]),
];

describe.for(SETUPS)("%s in %s", ([framework, runtime]) => {
  const name = `${framework}-in-${runtime}`.replace(" ", "-");
  const cwd = join(folder, name);
  const files = () => readdirSync(cwd);
  const takesGzip = framework !== "Hono";
  const goodUploads = takesGzip ? [[GOOD], [gzipSync(GOOD), GZIP]] : [[GOOD]];
  let url;
  aroundAll((runSuite) => {
    mkdirSync(cwd);
    const module = moduleOf(`${name}.js`, SCRIPTS[framework](runtime));
    return withServerModule(runtime, module, { cwd }, (server) => {
      url = `${server.url}/files`;
      return runSuite();
    });
  });

  test("a client that leaves halfway leaves no file", async () => {
    for (const [body, headers] of goodUploads) {
      const socket = await beginPost(url, body.length, headers);
      socket.write(body.subarray(0, body.length >> 1));
      await waitUntil("the file has been made", () => files().length === 1);
      socket.destroy();
      await waitUntil("the file has been removed", () => files().length === 0);
    }
  });

  test("the server is still there, and saves a good upload", async () => {
    for (const [body, headers] of goodUploads) {
      const { id } = JSON.parse((await postPatiently(url, body, headers)).text);
      expect(files()).toEqual([id]);
      expect(readFileSync(join(cwd, id)).equals(bytes)).toBe(true);
      rmSync(join(cwd, id));
    }
  });

  test.for(["close", "keep-alive"])(
    "a bad one gets its status, with Connection: %s",
    async (Connection) => {
      for (const [body, headers, status, words] of [
        ...REFUSALS,
        ...(takesGzip ? GZIP_REFUSALS : []),
      ]) {
        // Hono gives up on the rest of a request half a second after an early reply.
        const pause = () => framework === "Hono" && status === 415 && settle(700);
        const reply = await postPatiently(url, body, { ...headers, Connection }, pause);
        expect(reply).toEqual({ status, text: expect.stringContaining(words) });
        expect(files()).toEqual([]);
      }
    },
  );
});
