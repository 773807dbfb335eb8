// Node's `fs.openAsBlob` gives a file's size modulo 2^32, and so does a Blob or File made from it.
// Node's Blobs are known by an internal key.
//
// Needed in: Node 20 to 26.
// If that changes: without the key, they are still known by their class.
// Noticed by: test/runtimes/files-and-node-streams.test.js

import { undiciVersion } from "./runtime.js";

function isNodeBlob(blob: Blob): boolean {
  const hasKey = Object.getOwnPropertySymbols(blob).some((key) => key.description === "kHandle");
  return hasKey || (undiciVersion() > 0 && "stream" in blob && blob instanceof Blob);
}

/** False if one of Node's Blobs among these may have more bytes than its `size` says. */
export async function haveTrueSizes(blobs: readonly Blob[]): Promise<boolean> {
  const suspects = blobs.filter(isNodeBlob);
  if (suspects.length === 0) return true;
  const size = suspects.reduce((total: number, blob: Blob) => total + blob.size, 0);
  const marker = `end ${Math.random()}`;
  if (size + marker.length >= 2 ** 32) return false;
  // Joining Blobs copies nothing.
  const marked = new (suspects[0].slice(0, 0).constructor as typeof Blob)([...suspects, marker]);
  return (await marked.slice(size).text()) === marker;
}
