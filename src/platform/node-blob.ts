// Node's `fs.openAsBlob` gives a file's size modulo 2^32, and so does a Blob or File made from it.

function isNodeBlob(blob: Blob): boolean {
  return Object.getOwnPropertySymbols(blob).some((key) => key.description === "kHandle");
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
