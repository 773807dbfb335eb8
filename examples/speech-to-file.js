// Saves the sound that a speech API sends as server-sent events, while it is still being made.
// The API is to answer a POST of {"input": text} with events such as {"audio": "<base64>"}.
//
//   node examples/speech-to-file.js <url> <text> <output>
import { open, rm } from "node:fs/promises";
import { pipeline } from "node:stream/promises";
import { streamOf } from "base64-web-streams";
import { JsonSequenceDecoderStream } from "base64-web-streams/json";

async function saveSpeech(url, input, outputPath) {
  if (!outputPath) throw new Error("Usage: speech-to-file.js <url> <text> <output>");
  const response = await fetch(url, {
    method: "POST",
    headers: { "Content-Type": "application/json", Accept: "text/event-stream" },
    body: JSON.stringify({ input }),
  });
  if (!response.ok) throw new Error(`The API answered ${response.status}`);

  const output = await open(outputPath, "wx");
  const sound = streamOf(response.body).pipeThrough(new JsonSequenceDecoderStream("/audio"));
  try {
    await pipeline(sound, output.createWriteStream());
  } catch (error) {
    // Half a sentence must not pass for all of it.
    await rm(outputPath);
    throw error;
  }
}

await saveSpeech(...process.argv.slice(2)).catch((error) => {
  console.error(error.code === "REMOTE_ERROR" ? JSON.stringify(error.cause) : error.message);
  process.exit(1);
});
