// A mock of an API that takes uploads. The first part of a path says how it behaves.
import { createHash } from "node:crypto";
import { once } from "node:events";
import { withServer } from "../runtimes/server.js";

const CORS = {
  "Access-Control-Allow-Origin": "*",
  "Access-Control-Allow-Headers": "*, Authorization",
  "Access-Control-Allow-Methods": "*",
  "Access-Control-Expose-Headers": "*",
};

export const IMAGES = { data: [{ b64_json: "a2l3aQ==" }] };

/** A longer body is only hashed. */
const LONGEST_KEPT = 2 ** 23;

async function receive(request, record) {
  const hash = createHash("sha256");
  const chunks = [];
  for await (const chunk of request) {
    hash.update(chunk);
    record.size += chunk.length;
    if (record.size <= LONGEST_KEPT) chunks.push(chunk);
  }
  Object.assign(record, {
    isWhole: true,
    digest: hash.digest("hex"),
    text: String(Buffer.concat(chunks)),
  });
}

/** Calls `use(url, requestsTo)`. `requestsTo(start)` gives what came to the paths that start so. */
export function withUploadApi(use) {
  const records = [];
  const requestsTo = (start) => records.filter(({ path }) => path.startsWith(start));
  const gate = new EventTarget();

  async function serve(request, response) {
    const { method, url: path, headers } = request;
    const [, behaviour, detail] = path.split("/");
    const reply = (status, body, extra) =>
      response
        .writeHead(status, {
          ...CORS,
          "Content-Type": "application/json",
          "Retry-After": "0",
          ...extra,
        })
        .end(JSON.stringify(body));
    if (method === "OPTIONS") return reply(200, {});
    const record = { method, path, headers, size: 0, isWhole: false };
    records.push(record);

    if (behaviour === "early") return reply(Number(detail), { error: "early" });
    if (behaviour === "open") gate.dispatchEvent(new Event(detail));
    if (behaviour === "slow") await once(gate, detail);
    if (behaviour === "duplex") response.writeHead(200, CORS).flushHeaders();
    await receive(request, record);
    if (behaviour === "silent") return;
    if (behaviour === "duplex") return response.end(String(record.size));
    if (behaviour === "images") return reply(200, IMAGES);
    if (behaviour === "redirect") return reply(Number(detail), {}, { Location: "/redirected" });
    if (behaviour === "events") {
      const opened = once(gate, detail);
      // WebKit and Firefox may wait for a first block before they show a response.
      response.writeHead(200, { ...CORS, "Content-Type": "text/event-stream" });
      response.write(`:${" ".repeat(2048)}\ndata: "é😀"\n\n`);
      await opened;
      return response.end("data: 2\n\n");
    }
    const isFirst = requestsTo(path).length === 1;
    reply(behaviour === "flaky" && isFirst ? 500 : 200, { size: record.size });
  }

  return withServer(
    (request, response) => serve(request, response).catch(() => response.destroy()),
    (url) => use(url, requestsTo),
  );
}
