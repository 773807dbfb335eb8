// A mock of S3's object and multipart calls, for one bucket.
import { buffer } from "node:stream/consumers";
import { S3Client } from "@aws-sdk/client-s3";
import { withServer } from "./launchers/server.js";

/**
 * Calls `use({ client, objects, uploads })`. Both maps go by key. Parts for the key "full" fail,
 * and so does an abort for the key "denied".
 */
export function withS3(use) {
  const objects = new Map();
  const uploads = new Map();
  async function serve(request, response) {
    const { pathname, searchParams: query } = new URL(request.url, "http://127.0.0.1");
    const key = pathname.split("/")[2];
    const body = await buffer(request);
    const reply = (status, xml = "") => response.writeHead(status, { ETag: '"1"' }).end(xml);
    if (query.has("uploads")) {
      uploads.set(key, []);
      return reply(200, "<Result><UploadId>1</UploadId></Result>");
    }
    if (query.has("partNumber") && key === "full")
      return reply(403, "<Error><Code>Full</Code></Error>");
    if (request.method === "DELETE" && key === "denied")
      return reply(403, "<Error><Code>AccessDenied</Code></Error>");
    if (query.has("partNumber")) uploads.get(key)[query.get("partNumber") - 1] = body;
    else if (request.method === "PUT") objects.set(key, body);
    else if (request.method === "POST") objects.set(key, Buffer.concat(uploads.get(key)));
    if (request.method !== "PUT") uploads.delete(key);
    reply(200, request.method === "POST" ? "<Result><Key>key</Key></Result>" : "");
  }
  return withServer(serve, (endpoint) => {
    const credentials = { accessKeyId: "dummy", secretAccessKey: "dummy" };
    const settings = { endpoint, credentials, region: "local", forcePathStyle: true };
    // With "auto", the SDK would ask a metadata service where it runs.
    const client = new S3Client({ ...settings, defaultsMode: "standard" });
    return use({ client, objects, uploads });
  });
}
