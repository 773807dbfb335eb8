// Sends a large body whose text holds a placeholder, through a wrapper of the global fetch.
import { jsonBody, Uploads } from "base64-web-streams/json";

export default async function upload({ url, size }) {
  const uploads = new Uploads({ fetch: globalThis.fetch.bind(globalThis) });
  const fetch = (input, init) => uploads.fetch(new Request(input, init));
  const response = await jsonBody([new Uint8Array(size), uploads.add("kiwi")]).send(url, { fetch });
  return (await response.json()).size;
}
