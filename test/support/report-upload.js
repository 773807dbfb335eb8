import { buffer } from "node:stream/consumers";
import { expect, test } from "vitest";
import { callIn } from "../runtimes/index.js";
import { withServer } from "../runtimes/server.js";
import { assertSame } from "./checks.js";
import { randomBytes } from "./data.js";

const CORS = { "Access-Control-Allow-Origin": "*", "Access-Control-Allow-Headers": "*" };

export function reportUpload(runtime) {
  test(`fetch sends a jsonBody's Blob from ${runtime}`, async () => {
    let received;
    const echo = async (request, response) => {
      received = { type: request.headers["content-type"], body: await buffer(request) };
      response.writeHead(200, CORS).end(received.body);
    };
    const probe = new URL("../probes/upload.js", import.meta.url);
    expect(await withServer(echo, (url) => callIn(runtime, probe, { url }))).toBe('a "name"');
    expect(received.type).toMatch(/^application\/json\b/);
    assertSame(
      JSON.parse(received.body).content,
      Buffer.from(randomBytes(2_000_000)).toString("base64"),
    );
  });
}
