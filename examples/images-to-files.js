// Saves each image that an API generates, under the extension of its format, and drops previews.
// The API is to answer a POST of {"prompt": text, "stream": true} with events such as
// {"type": "image_generation.completed", "b64_json": "<base64>", "output_format": "png"}.
//
//   node examples/images-to-files.js <url> <prompt> <new folder>
import { mkdir, rename, rm, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { parseJsonSequence } from "base64-web-streams/json";

/** The format comes from the sender, so it never goes into a path as it is. */
const EXTENSIONS = new Map([
  ["png", "png"],
  ["jpeg", "jpg"],
  ["webp", "webp"],
]);

const isFinal = (event) => event.type === "image_generation.completed";

async function saveImages(url, prompt, folder) {
  if (!folder) throw new Error("Usage: images-to-files.js <url> <prompt> <new folder>");
  await mkdir(folder);
  const response = await fetch(url, {
    method: "POST",
    headers: { "Content-Type": "application/json", Accept: "text/event-stream" },
    body: JSON.stringify({ prompt, stream: true }),
  });
  if (!response.ok) throw new Error(`The API answered ${response.status}`);

  // The type and the format may follow the bytes, so a file gets its name when its event is whole.
  const draft = join(folder, "draft");
  let writing;
  const handlers = {
    "/b64_json": (bytes) => {
      writing = writeFile(draft, bytes);
      return writing.then(() => draft);
    },
  };
  try {
    let count = 0;
    for await (const event of parseJsonSequence(response.body, handlers, { endsWith: isFinal })) {
      if (!isFinal(event)) continue;
      if (!event.b64_json) throw new Error("The final event has no image");
      const path = join(folder, `${++count}.${EXTENSIONS.get(event.output_format) ?? "bin"}`);
      await rename(draft, path);
      console.log(path);
    }
  } finally {
    // A failure is reported at once, when the handler may not even have opened its file.
    await Promise.allSettled([writing]);
    await rm(draft, { force: true });
  }
}

await saveImages(...process.argv.slice(2)).catch((error) => {
  console.error(error.message, error.name === "JsonError" ? JSON.stringify(error.cause ?? "") : "");
  process.exit(1);
});
