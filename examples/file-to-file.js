// Encodes or decodes a file of any size. The script is the same for Node, Deno and Bun.
//
//   node examples/file-to-file.js encode <input> <output> [columns]
//   node examples/file-to-file.js decode <input> <output>
import { open, rm } from "node:fs/promises";
import process from "node:process";
import { pipeline } from "node:stream/promises";
import { Base64DecoderStream, Base64EncoderStream } from "base64-web-streams";

async function convert(direction, inputPath, outputPath, columns = "0") {
  if (!["encode", "decode"].includes(direction) || !outputPath) {
    throw new Error("Usage: file-to-file.js encode|decode <input> <output> [columns]");
  }
  // These are the lines that GNU base64 writes.
  const lineLength = Number(columns);
  const lines = { lineLength, lineEnding: "\n", finalLineEnding: lineLength > 0 };
  const codec = direction === "encode" ? new Base64EncoderStream(lines) : new Base64DecoderStream();

  const input = await open(inputPath);
  const output = await open(outputPath, "wx");
  try {
    await pipeline(input.createReadStream(), codec, output.createWriteStream());
  } catch (error) {
    // The start of a file must not pass for all of it.
    await rm(outputPath);
    throw error;
  }
}

await convert(...process.argv.slice(2)).catch((error) => {
  console.error(error.message);
  process.exitCode = 1;
});
