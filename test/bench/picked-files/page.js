// Each way uploads the picked files as one JSON document.
import { jsonBody } from "base64-web-streams/json";
import { longestPause } from "../measure.js";

const base64Of = (file) =>
  new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(reader.result.slice(reader.result.indexOf(",") + 1));
    reader.onerror = () => reject(reader.error);
    reader.readAsDataURL(file);
  });

const WAYS = {
  send: (files, url) => jsonBody({ files }).send(url),
  async FileReader(files, url) {
    const body = JSON.stringify({ files: await Promise.all(files.map(base64Of)) });
    return fetch(url, { method: "POST", headers: { "Content-Type": "application/json" }, body });
  },
};

export async function upload(files, { way, url }) {
  const start = performance.now();
  try {
    const pause = await longestPause(async () => (await WAYS[way](files, url)).json());
    return { time: performance.now() - start, pause };
  } catch (error) {
    return { error: String(error) };
  }
}
