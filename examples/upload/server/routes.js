// The routes of both servers.
//
//   POST   /files        stores { "name": "…", "content": "<base64>" }
//   GET    /files        lists the files, and gives the size limit in a Max-File-Bytes header
//   GET    /files/<id>   downloads one
//   DELETE /files/<id>   deletes one
import { withDrain } from "base64-web-streams";
import { download } from "./download.js";
import { receive } from "./receive.js";
import { Refusal } from "./refusal.js";

/** Nothing but a UUID ever becomes part of a key or a path. */
const FILE_PATH = /^\/files\/([\da-f-]{36})$/;

const GONE = "There is no such file. It may have been deleted";

/** ADD YOUR LOG-IN HERE. This runs before every route, and `headers` is a `Headers` object. */
async function isAllowed(_headers) {
  return true;
}

async function route({ method, path, headers, body }, store, maxFileBytes) {
  if (!(await isAllowed(headers))) throw new Refusal(401, "Log in first");
  const id = FILE_PATH.exec(path)?.[1];
  const isRead = method === "GET" || method === "HEAD";
  if (path === "/files" && method === "POST") {
    // A page on another site can post a form's types with no preflight, but not JSON.
    const isJson = /^application\/json\s*(;|$)/i.test(headers.get("Content-Type"));
    if (!isJson) throw new Refusal(415, "Content-Type must be application/json");
    return Response.json(await receive(body, store, maxFileBytes), { status: 201 });
  }
  if (path === "/files" && isRead) {
    const files = (await store.list()).sort((first, second) => first.time - second.time);
    return Response.json(files, {
      headers: { "Cache-Control": "no-store", "Max-File-Bytes": maxFileBytes },
    });
  }
  if (id && isRead) {
    const file = await store.open(id);
    if (!file) throw new Refusal(404, GONE);
    if (method === "GET") return download(file);
    await file.body.cancel();
    return download({ ...file, body: null });
  }
  if (id && method === "DELETE") {
    if (!(await store.delete(id))) throw new Refusal(404, GONE);
    return new Response(null, { status: 204 });
  }
  throw new Refusal(404, "There is no such route or file");
}

/** Never rejects. Every failure is `{ "error": "the reason" }`. */
export async function answer(request, store, maxFileBytes) {
  try {
    // Without the drain, a client that is still sending would get a reset in place of a refusal.
    return await withDrain(request.body, (body) =>
      route({ ...request, body }, store, maxFileBytes),
    );
  } catch (error) {
    if (error instanceof Refusal) {
      return Response.json({ error: error.message }, { status: error.status });
    }
    console.error(`${request.method} ${request.path} failed: ${error}`);
    return Response.json({ error: "The server failed. Try again" }, { status: 500 });
  }
}
