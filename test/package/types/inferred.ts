// With `declaration`, each of these needs a name for its type.
import {
  Base64DecoderStream,
  Base64Encoder,
  Base64EncoderStream,
  type Base64Error,
  customAlphabet,
  decode,
  LineWrapStream,
  MIME,
  type OutputKind,
  type Source,
  streamOf,
} from "base64-web-streams";
import { DataUrlDecoderStream, DataUrlEncoderStream } from "base64-web-streams/data-url";
import { portableEngine } from "base64-web-streams/engines";
import {
  base64Field,
  type JsonError,
  JsonSequenceDecoderStream,
  jsonBody,
  parseJson,
  parseJsonSequence,
  Uploads,
} from "base64-web-streams/json";
import { decodePem, PemDecoderStream } from "base64-web-streams/pem";

export const decoded = (text: string) => decode(text);
export const preset = MIME;
export const options = { ...MIME, alphabet: customAlphabet(""), engine: portableEngine() };
export const codes = (first: Base64Error, second: JsonError) => [first.code, second.code];
export const piped = streamOf(new Blob([])).pipeThrough(new Base64EncoderStream());
export const open = <Given extends Source>(source: Given) => streamOf(source);
export const push = <Kind extends OutputKind>(output: Kind) =>
  new Base64Encoder({ output }).push("");
export const body = jsonBody({});
export const sent: Promise<Response> = body.send("", {
  headers: {},
  onUploadProgress: ({ loaded }) => loaded,
});
export const { fetch: fetchWithFiles } = new Uploads({ fetch });
export const field = base64Field("");
export const blocks = decodePem("");
export const parsed: Promise<{ id: number }> = parseJson<{ id: number }>(null, {});

const settingsOf = <Given extends unknown[]>(_: (...given: Given) => unknown): Given[] => [];
const argumentsOf = <Given extends unknown[]>(_: new (...given: Given) => unknown): Given[] => [];
export const signatures = {
  functions: [
    settingsOf(jsonBody),
    settingsOf(base64Field),
    settingsOf(parseJson),
    settingsOf(parseJsonSequence),
    settingsOf(body.send),
    settingsOf(decodePem),
  ] as const,
  root: [
    argumentsOf(Base64EncoderStream),
    argumentsOf(Base64DecoderStream),
    argumentsOf(LineWrapStream),
  ] as const,
  formats: [
    argumentsOf(JsonSequenceDecoderStream),
    argumentsOf(Uploads),
    argumentsOf(PemDecoderStream),
    argumentsOf(DataUrlEncoderStream),
  ] as const,
  stream: new DataUrlDecoderStream().readable,
};

// @ts-expect-error: this would pass if the result were `any`
export const notText: string = decode("");

declare const strings: ReadableStream<string>;
export const texts: ReadableStream<string>[] = [streamOf(""), streamOf(strings)];
export const answer = (request: Request): Response => new Response(streamOf(request.body));
export const bytes = (request: Request): ReadableStream<Uint8Array> => streamOf(request.body);
export const reply: Response = new Response(decode(""));
