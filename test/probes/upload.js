import { jsonBody, parseJson } from "base64-web-streams/json";
import { assertSame } from "../support/checks.js";
import { randomBytes } from "../support/data.js";
import { readAll } from "../support/streams.js";

/** Posts a file as the README does, to a server that sends the request back. */
export default async function upload({ url }) {
  const bytes = randomBytes(2_000_000);
  const file = new File([bytes], 'a "name"');
  const body = await jsonBody({ name: file.name, content: file }).blob();
  const response = await fetch(url, { method: "POST", body });
  const { name, content } = await parseJson(response.body, { "/content": readAll });
  assertSame(content, bytes);
  return name;
}
