// Uploads through a wrapper of the global fetch, and notes each Request that is read into memory.
import { Uploads } from "base64-web-streams/json";

export default async function upload({ url, size }) {
  const original = globalThis.fetch;
  const { arrayBuffer } = Request.prototype;
  const lengthsRead = [];
  Request.prototype.arrayBuffer = async function () {
    const buffer = await arrayBuffer.call(this);
    lengthsRead.push(buffer.byteLength);
    return buffer;
  };
  const uploads = new Uploads();
  globalThis.fetch = (input, init) => uploads.fetch(new Request(input, init));
  try {
    const body = JSON.stringify([uploads.add(new Uint8Array(size))]);
    const headers = { "Content-Type": "application/json" };
    const receipt = await (await fetch(url, { method: "POST", headers, body })).json();
    return { sent: receipt.size, longestRead: Math.max(...lengthsRead) };
  } finally {
    globalThis.fetch = original;
  }
}
