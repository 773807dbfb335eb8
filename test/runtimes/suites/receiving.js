// The manual's `receive` over real sockets, with a client that sends 32 MB before it reads.
import { createHash } from "node:crypto";
import { aroundAll, describe, expect, test } from "vitest";
import { randomBytes } from "../../support/data.js";
import { SCRIPT_RUNTIMES } from "../../support/launchers/processes.js";
import { familyOf } from "../../support/launchers/versions.js";
import { SERVE_HANDLE, withServerModule } from "../../support/launchers/web-servers.js";
import { beginPost, postPatiently, readReply } from "../../support/patient-client.js";
import { recipeFolder } from "../../support/recipe-folder.js";
import { waitUntil } from "../../support/waiting.js";

const FILE = Buffer.from(randomBytes(24_000_000));
const GOOD = Buffer.from(`{"content":"${FILE.toString("base64")}"}`);
const BAD = Buffer.from(GOOD).fill("!", 14, 15);
const DIGEST = createHash("sha256").update(FILE).digest("hex");

/** From this date a Worker has `node:crypto` with no flag. */
const compatibilityDate = "2026-08-04";

const HANDLE = `import { streamOf, withDrain } from "base64-web-streams";
  import { parseJson } from "base64-web-streams/json";
  import { hashAndStore } from "./hash-and-store.js";
  import { receive, refuse } from "./receive.js";
  const hash = (bytes) => hashAndStore(bytes, (stream) => stream.pipeTo(new WritableStream()));
  const store = async (body) =>
    Response.json(await parseJson(body, { "/content": hash }, { required: ["/content"] }));
  const ROUTES = {
    "/store": (request) => receive(request, store),
    "/private": (request) => receive(request, async () => refuse(401, "Log in first")),
    "/small": (request) => receive(request, (body) => store(streamOf(body, { maxBytes: 1e6 }))),
    "/broken": (request) => receive(request, () => Promise.reject(new Error("a secret"))),
    "/impatient": ({ body }) => withDrain(body, () => refuse(401, "Log in first"), { drainTimeout: 50 }),
  };
  console.error = () => {};
  let running = 0;
  async function handle(request) {
    const route = ROUTES[new URL(request.url).pathname];
    if (!route) return Response.json(running);
    running++;
    return route(request).finally(() => running--);
  }`;

export function reportReceiving(tries) {
  const { folder, moduleOf } = recipeFolder();

  describe.for([...SCRIPT_RUNTIMES, "workerd"])("receiving in %s", (runtime) => {
    let url;
    aroundAll((runSuite) => {
      const module = moduleOf(`in-${runtime}.js`, HANDLE + SERVE_HANDLE[familyOf(runtime)]);
      return withServerModule(runtime, module, { cwd: folder, compatibilityDate }, (server) => {
        ({ url } = server);
        return runSuite();
      });
    });
    const untilRunning = (count) =>
      waitUntil(`${count} calls run`, async () => (await (await fetch(url)).json()) === count);

    test.for([
      [200, "/store", GOOD, DIGEST],
      [400, "/store", BAD, "offset 14"],
      [401, "/private", GOOD, "Log in first"],
      [413, "/small", GOOD, "maxBytes"],
      [415, "/store", GOOD, "Send JSON", { "Content-Type": "text/plain; application/json" }],
      [500, "/broken", GOOD, '{"error":"The server failed"}'],
    ])(`a client that reads last gets its %d, ${tries} times`, async (row) => {
      const [status, path, body, words, headers] = row;
      for (let count = 0; count < tries; count++) {
        const Connection = count % 2 ? "keep-alive" : "close";
        const reply = await postPatiently(url + path, body, { ...headers, Connection });
        expect(reply).toEqual({ status, text: expect.stringContaining(words) });
      }
    });

    test.for(["/store", "/private"])(
      "a client that leaves %s leaves nothing running",
      async (path) => {
        for (const leave of ["destroy", "resetAndDestroy"]) {
          const socket = await beginPost(url + path, GOOD.length);
          socket.write(GOOD.subarray(0, 100));
          await untilRunning(1);
          socket[leave]();
          await untilRunning(0);
        }
      },
    );

    test("a client that stalls gets its answer after drainTimeout, and leaves nothing running", async () => {
      const socket = await beginPost(`${url}/impatient`, GOOD.length);
      socket.write(GOOD.subarray(0, 100));
      expect((await readReply(socket)).status).toBe(401);
      expect(await (await fetch(url)).json()).toBe(0);
    });
  });
}
