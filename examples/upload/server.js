// Serves the upload page on loopback, and hashes each file as it streams out of the JSON.
//
//   npm run demo -- [port]
import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { extname } from "node:path";
import { Base64Error } from "base64-web-streams";
import { JsonError, parseJson } from "base64-web-streams/json";

const TYPES = { ".html": "text/html", ".css": "text/css", ".js": "text/javascript" };

const here = new URL(".", import.meta.url);
const library = new URL("../../dist/", here);
const FILES = new Map([
  ["/", new URL("index.html", here)],
  ...["page.js", "page.css"].map((name) => [`/${name}`, new URL(name, here)]),
  ...readdirSync(library)
    .filter((name) => name.endsWith(".js"))
    .map((name) => [`/dist/${name}`, new URL(name, library)]),
]);

async function measure(bytes) {
  const hash = createHash("sha256");
  let size = 0;
  for await (const chunk of bytes) {
    hash.update(chunk);
    size += chunk.length;
  }
  return { size, sha256: hash.digest("hex") };
}

async function receive(request) {
  try {
    const { name, content } = await parseJson(request, { "/content": measure });
    return content ? [200, { name, ...content }] : [400, { error: "content must not be null" }];
  } catch (error) {
    const isBadInput = error instanceof JsonError || error instanceof Base64Error;
    return [isBadInput ? 400 : 500, { error: error.message }];
  }
}

const server = createServer(async (request, response) => {
  const reply = (status, type, body) =>
    response.writeHead(status, { "Content-Type": `${type}; charset=utf-8` }).end(body);
  const [path] = request.url.split("?");
  const file = FILES.get(path);
  if (request.method === "POST" && path === "/upload") {
    const [status, result] = await receive(request);
    reply(status, "application/json", JSON.stringify(result));
  } else if (file) {
    reply(200, TYPES[extname(file.pathname)], readFileSync(file));
  } else {
    reply(404, "text/plain", "Not found\n");
  }
});

server.listen(Number(process.argv[2] ?? 0), "127.0.0.1", () => {
  console.log(`Open http://127.0.0.1:${server.address().port}/`);
});
