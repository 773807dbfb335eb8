// Node's types beside the DOM's, as in most full-stack projects.

import { pipeline } from "node:stream/promises";
import { Base64DecoderStream, streamOf } from "base64-web-streams";
import { createReadStream, createWriteStream } from "./node.js";

export const done = pipeline(
  streamOf(createReadStream("in")).pipeThrough(new Base64DecoderStream()),
  createWriteStream("out"),
);
