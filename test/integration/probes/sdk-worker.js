import { streamOf } from "base64-web-streams";
import { base64Field, Uploads } from "base64-web-streams/json";
import OpenAI from "openai";

/** Sends the bucket's object to the API whose URL is in the query. */
export default {
  async fetch(request, { BUCKET }) {
    const query = new URL(request.url).searchParams;
    const object = await BUCKET.get("file");
    const afresh = {
      async *[Symbol.asyncIterator]() {
        yield* streamOf((await BUCKET.get("file")).body);
      },
    };
    const uploads = new Uploads();
    const file_data = uploads.add(
      base64Field(query.has("afresh") ? afresh : object.body, { size: object.size }),
    );
    const client = new OpenAI({ apiKey: "dummy", baseURL: query.get("api"), fetch: uploads.fetch });
    const input = [{ role: "user", content: [{ type: "input_file", file_data }] }];
    return client.responses.create({ model: "model", input }).then(
      (reply) => Response.json(reply),
      (error) => new Response(String(error.cause ?? error), { status: 502 }),
    );
  },
};
