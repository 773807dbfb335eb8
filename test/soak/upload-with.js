// node upload-with.js <way> <url> <path>
import { createReadStream, openAsBlob } from "node:fs";
import { jsonBody, Uploads } from "base64-web-streams/json";

const [way, url, path] = process.argv.slice(2);
const file = await openAsBlob(path);
if (way === "send") {
  await jsonBody({ file }).send(url);
  await jsonBody({ file: createReadStream(path) }).send(url);
} else if (way.endsWith("global fetch")) {
  const uploads = new Uploads();
  const wrapper = (input, init) => uploads.fetch(new Request(input, init));
  globalThis.fetch = way.startsWith("a wrapper") ? wrapper : uploads.fetch;
  const body = JSON.stringify({ file: uploads.add(file) });
  await fetch(url, { method: "POST", headers: { "Content-Type": "application/json" }, body });
} else {
  const { CLIENTS } = await import("../support/clients.js");
  const uploads = new Uploads();
  await CLIENTS[way](url, uploads.fetch, uploads.add(file));
}
