// Node's types beside the DOM's, as in most full-stack projects.
import { createReadStream, createWriteStream } from "node:fs";
import { pipeline } from "node:stream/promises";
import { Base64DecoderStream, streamOf } from "base64-web-streams";

export const done = pipeline(
  streamOf(createReadStream("in")).pipeThrough(new Base64DecoderStream()),
  createWriteStream("out"),
);
