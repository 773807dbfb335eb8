import "web-streams-polyfill/polyfill";
import { jsonBody } from "base64-web-streams/json";

export default async function upload({ url }) {
  const body = jsonBody([new Blob(["kiwi"]), new Uint8Array(3_000_000)]);
  const { size } = await (await body.send(url)).json();
  const events = await body.send(`${url}/quick-events/whole`, { onUploadProgress() {} });
  return { size, events: (await events.text()).match(/(?<=data: ).*/g) };
}
