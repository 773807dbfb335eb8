import Anthropic from "@anthropic-ai/sdk";
import { Uploads } from "base64-web-streams/json";

/** Sends the picked file, and gives the last report of progress. */
export async function sendPickedFile([file], baseURL) {
  let progress;
  const uploads = new Uploads({ onUploadProgress: (given) => (progress = given) });
  const data = uploads.add(file);
  const client = new Anthropic({
    apiKey: "dummy",
    baseURL,
    fetch: uploads.fetch,
    dangerouslyAllowBrowser: true,
  });
  const content = [
    { type: "document", source: { type: "base64", media_type: "application/pdf", data } },
  ];
  const { size } = await client.messages.create({
    model: "model",
    max_tokens: 100,
    messages: [{ role: "user", content }],
  });
  return { size, progress };
}
