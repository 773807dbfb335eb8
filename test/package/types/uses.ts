// Compiles under the DOM's, Node's and Workers' types alike.
import {
  BASE64URL,
  Base64DecoderStream,
  Base64Encoder,
  Base64EncoderStream,
  decode,
  encode,
  type FileLike,
  LineWrapStream,
  MIME,
  PEM,
  streamOf,
  withDrain,
} from "base64-web-streams";
import { DataUrlDecoderStream, DataUrlEncoderStream } from "base64-web-streams/data-url";
import { simdEngine } from "base64-web-streams/engines";
import { base64Field, JsonFieldDecoderStream, jsonBody, parseJson } from "base64-web-streams/json";
import { PemDecoderStream } from "base64-web-streams/pem";

export async function pipe(url: string): Promise<Response> {
  const { body } = await fetch(url);
  return new Response(
    body?.pipeThrough(new Base64EncoderStream()).pipeThrough(new LineWrapStream()),
  );
}

export function answer(request: Request): Response {
  return new Response(request.body?.pipeThrough(new Base64DecoderStream({ engine: simdEngine() })));
}

export function receive(request: Request): Promise<Response> {
  const use = async (body: ReadableStream<Uint8Array>) =>
    Response.json(await parseJson(body, {}, { required: [] as const, maxFields: 1 }));
  return withDrain(request.body, use, { maxBytes: 100, drainTimeout: Infinity });
}

export function sendOwnFile(url: string, file: FileLike): Promise<Response> {
  return jsonBody([base64Field(file), streamOf(file)]).send(url);
}

export async function upload(url: string, file: Blob) {
  const body = await jsonBody({
    content: file,
    other: base64Field(file.stream(), BASE64URL),
  }).blob();
  const reply = await fetch(url, { method: "POST", body });
  return reply.body && parseJson(reply.body, { "/content": (bytes) => new Response(bytes).blob() });
}

declare const bytes: ReadableStream<Uint8Array>;
const asString = { output: "string" } as const;

export const byteStreams: ReadableStream<Uint8Array>[] = [
  bytes.pipeThrough(new Base64EncoderStream(MIME)),
  bytes.pipeThrough(new Base64EncoderStream(asString)).pipeThrough(new Base64DecoderStream()),
  bytes.pipeThrough(new DataUrlEncoderStream("a/b")).pipeThrough(new DataUrlDecoderStream()),
  bytes.pipeThrough(new JsonFieldDecoderStream("/a")).pipeThrough(new PemDecoderStream()),
  jsonBody({}).stream(),
];

export const textStreams: ReadableStream<string>[] = [
  bytes.pipeThrough(new Base64EncoderStream({ ...MIME, output: "string" })),
  bytes.pipeThrough(new Base64EncoderStream(asString)).pipeThrough(new LineWrapStream()),
  bytes.pipeThrough(new DataUrlEncoderStream("a/b", { output: "string" })),
];

export const text: string = new Base64Encoder({ output: "string" }).push(
  decode(encode("", PEM), PEM),
);

// @ts-expect-error: the default output is bytes
export const notText: string = new Base64Encoder().finish();
// @ts-expect-error: this output is a string
export const notBytes: Uint8Array = new Base64Encoder(asString).finish();
// @ts-expect-error: only a decoder takes both alphabets
encode("", { alphabet: "any" });
// @ts-expect-error: an alphabet is opaque
encode("", { alphabet: {} });
// @ts-expect-error: an engine is opaque
encode("", { engine: {} });
