import { createReadStream, createWriteStream } from "node:fs";
import { Readable, Writable } from "node:stream";
import { Base64EncoderStream, encode, streamOf } from "base64-web-streams";

export const text = encode(Buffer.from("kiwi"));
export const done = Readable.toWeb(createReadStream("in"))
  .pipeThrough(new Base64EncoderStream())
  .pipeTo(Writable.toWeb(createWriteStream("out")));

export const bytes: ReadableStream<Uint8Array> = streamOf(process.stdin);
