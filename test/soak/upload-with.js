// node upload-with.js <way> <url> <path>
import { createReadStream, openAsBlob } from "node:fs";
import { jsonBody, Uploads } from "base64-web-streams/json";

const [way, url, path] = process.argv.slice(2);
const file = await openAsBlob(path);
if (way === "send") {
  await jsonBody({ file }).send(url);
  await jsonBody({ file: createReadStream(path) }).send(url);
} else {
  const { CLIENTS } = await import("../support/clients.js");
  const uploads = new Uploads();
  await CLIENTS[way](url, uploads.fetch, uploads.add(file));
}
