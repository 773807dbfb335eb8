// What each way to store a stream in Bun leaves in a file, or sends to a mock of S3.
import { readFile, writeFile } from "node:fs/promises";
import { streamOf } from "base64-web-streams";

export default async function store({ endpoint }) {
  const stream = () => streamOf(new Blob(["kiwi"]));
  await Bun.write("by-bun", stream());
  await writeFile("by-node", stream());
  const credentials = { accessKeyId: "dummy", secretAccessKey: "dummy" };
  const client = new Bun.S3Client({ endpoint, bucket: "bucket", ...credentials });
  await client.write("stream", stream());
  await client.write("response", new Response(stream()));
  return [await readFile("by-bun", "utf8"), await readFile("by-node", "utf8")];
}
