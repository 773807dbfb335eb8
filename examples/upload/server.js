// The Node server. It listens on loopback, and has no log-in.
//
//   npm run demo -- [port]
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { extname, resolve } from "node:path";
import { pipeline } from "node:stream/promises";
import { fileURLToPath } from "node:url";
import { fileLimit } from "./server/file-limit.js";
import { openFolderStore } from "./server/folder-store.js";
import { PAGE_FILES } from "./server/page-files.js";
import { answer } from "./server/routes.js";

const MAX_FILE_BYTES = fileLimit(process.env.MAX_FILE_BYTES);
const FOLDER = resolve(process.env.FOLDER || fileURLToPath(new URL(".uploads", import.meta.url)));
const TYPES = {
  ".html": "text/html; charset=utf-8",
  ".css": "text/css; charset=utf-8",
  ".js": "text/javascript; charset=utf-8",
  ".svg": "image/svg+xml",
  ".png": "image/png",
};

const store = await openFolderStore(FOLDER);

async function serve(request, response) {
  const [path] = request.url.split("?");
  const file = PAGE_FILES.get(path === "/" ? "/index.html" : path);
  if (file) {
    const content = await readFile(file);
    response.setHeader("Content-Type", TYPES[extname(file.pathname)] ?? "application/octet-stream");
    return response.end(content);
  }
  const { method } = request;
  const headers = new Headers(request.headers);
  const reply = await answer({ method, path, headers, body: request }, store, MAX_FILE_BYTES);
  response.writeHead(reply.status, Object.fromEntries(reply.headers));
  // If this fails, the client has left or the connection has been broken. Nobody is left to tell.
  await pipeline(reply.body ?? [], response).catch(() => {});
}

const server = createServer((request, response) =>
  serve(request, response).catch((error) => {
    console.error(`${request.method} ${request.url} failed: ${error}`);
    response.writeHead(500).end("The server failed");
  }),
);

server.listen(Number(process.argv[2] ?? 0), "127.0.0.1", () => {
  console.log(`Open http://127.0.0.1:${server.address().port}/ (files are in ${FOLDER})`);
});
