// Reading a request in the real frameworks, without the manual's recipes.
import { once } from "node:events";
import { connect, createServer } from "node:http2";
import { serve } from "@hono/node-server";
import { streamOf } from "base64-web-streams";
import { parseJson } from "base64-web-streams/json";
import express from "express";
import { Hono } from "hono";
import { expect, onTestFinished, test } from "vitest";
import { withServer } from "../support/launchers/server.js";
import { beginPost, postPatiently, readReply } from "../support/patient-client.js";
import { readAll, settle } from "../support/streams.js";

const LARGE = Buffer.from(`{"name":"a","content":"${"A".repeat(100_000_000)}"}`);

test("a request keeps its socket after a good parse, a bad one and a cancel", async () => {
  const reads = {
    good: (request) => parseJson(request, { "/content": () => {} }),
    bad: (request) => parseJson(request, {}, { maxDocumentBytes: 9 }),
    cancelled: (request) => streamOf(request).cancel(),
  };
  const app = express().post("/:way", async (request, response) => {
    await reads[request.params.way](request).catch(() => {});
    await settle();
    response.send(request.ip);
  });
  await withServer(app, async (url) => {
    for (const way of Object.keys(reads)) {
      expect(await postPatiently(`${url}/${way}`, LARGE, { Connection: "close" })).toEqual({
        status: 200,
        text: "127.0.0.1",
      });
    }
  });
});

test("without withDrain, a client that stalls after a fault gets its answer at once", () => {
  const answer = (request, response) =>
    parseJson(request, {}).catch(({ code }) => response.end(code));
  return withServer(answer, async (url) => {
    const socket = await beginPost(url, 1000, { Connection: "close" });
    socket.write("{!");
    expect((await readReply(socket)).text).toBe("INVALID_JSON");
  });
});

test("a body that a middleware has consumed gets that named, and works without it", async () => {
  const messageOf = (body) =>
    parseJson(body, {}).then(
      () => "parsed",
      ({ message }) => message,
    );
  const post = async (url) => (await postPatiently(url, Buffer.from("{}"))).text;
  const route = async (request, response) => response.send(await messageOf(request));
  await withServer(
    express().post("/with", express.json(), route).post("/without", route),
    async (url) => {
      expect(await post(`${url}/with`)).toContain("JSON middleware");
      expect(await post(`${url}/without`)).toBe("parsed");
    },
  );

  const app = new Hono().post("/:way", async (context) => {
    await context.req.json();
    return context.text(
      await messageOf(
        context.req.param("way") === "web" ? context.req.raw.body : context.env.incoming,
      ),
    );
  });
  const server = serve({
    fetch: app.fetch,
    port: 0,
    hostname: "127.0.0.1",
    overrideGlobalObjects: false,
  });
  onTestFinished(() => server.close());
  await once(server, "listening");
  for (const way of ["web", "node"]) {
    expect(await post(`http://127.0.0.1:${server.address().port}/${way}`)).toContain(
      "JSON middleware",
    );
  }
});

test("a request that Cloud Functions has read is told to pass rawBody, and that works", () => {
  // Google's Functions Framework keeps the body in this way.
  const parser = express.json({
    verify: (request, _, rawBody) => Object.assign(request, { rawBody }),
  });
  const handlers = { "/a": (bytes) => new Response(bytes).text() };
  const app = express().post("/", parser, async (request, response) =>
    response.json([
      await parseJson(request, handlers).catch(String),
      await parseJson(request.rawBody, handlers),
    ]),
  );
  return withServer(app, async (url) => {
    const { text } = await postPatiently(url, Buffer.from('{"a":"a2l3aQ=="}'));
    expect(JSON.parse(text)).toEqual([expect.stringContaining("request.rawBody"), { a: "kiwi" }]);
  });
});

test("an HTTP/2 request that is cut off does not pass for a short one", async () => {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const session = connect(`http://127.0.0.1:${server.address().port}`).on("error", () => {});
  onTestFinished(() => server.close());
  const receive = async (finish) => {
    const outgoing = session.request({ ":method": "POST" }).on("error", () => {});
    outgoing.write("kiwi");
    const [request] = await once(server, "request");
    const reading = readAll(streamOf(request));
    finish(outgoing);
    return reading;
  };
  expect(await receive((outgoing) => outgoing.end())).toHaveLength(4);
  await expect(receive(() => session.destroy())).rejects.toThrow();
});
