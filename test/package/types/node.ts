import { createReadStream, createWriteStream } from "node:fs";
import type { IncomingMessage } from "node:http";
import type { Http2ServerRequest } from "node:http2";
import { Readable, Writable } from "node:stream";
import { Base64EncoderStream, encode, streamOf } from "base64-web-streams";
import { receiveJson } from "base64-web-streams/json";

export const text = encode(Buffer.from("kiwi"));
export const done = Readable.toWeb(createReadStream("in"))
  .pipeThrough(new Base64EncoderStream())
  .pipeTo(Writable.toWeb(createWriteStream("out")));

export const bytes: ReadableStream<Uint8Array> = streamOf(process.stdin);

export const receive = (request: IncomingMessage | Http2ServerRequest | Request) =>
  receiveJson<{ name: string }>(request, {});
