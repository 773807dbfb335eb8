import type { Bytes, Input } from "../../../../chunks/chunk.js";
import type { Output } from "../../../../chunks/output.js";
import type { Decoder } from "../../../../codec/decoding/plain-decoder.js";
import { decodingStage, StageStream } from "../../../../streams/stage-stream.js";
import { jsonDecoder } from "../json-decoder.js";
import type { Pointer } from "../pointer.js";
import { Documents, type JsonSequenceOptions } from "./documents.js";
import { Framing } from "./framing.js";
import { Matches } from "./matches.js";

/**
 * Turns server-sent events, or JSON documents one after another, into the bytes of every base64
 * field that the pointer matches, in order and as they arrive. A `*` matches any key or index.
 *
 * @example
 * ```ts
 * import { JsonSequenceDecoderStream } from "base64-web-streams/json";
 *
 * const events = new Blob(['data: {"audio":"a2k="}\n\ndata: {"audio":"d2k="}\n\ndata: [DONE]\n\n']);
 * const bytes = events.stream().pipeThrough(new JsonSequenceDecoderStream("/audio"));
 * await new Response(bytes).text(); // => "kiwi"
 * ```
 */
export class JsonSequenceDecoderStream extends StageStream<Input, Bytes> {
  constructor(pointer: Pointer, options: JsonSequenceOptions = {}) {
    super(decodingStage((output: Output) => sequenceDecoder(output, pointer, options)));
  }
}

function sequenceDecoder(output: Output, pointer: Pointer, options: JsonSequenceOptions): Decoder {
  const matches = new Matches(output, options);
  const documents = new Documents(pointer, options, matches);
  const decoder = jsonDecoder(new Framing(documents), documents.finder);
  return {
    push: decoder.push,
    finish(): void {
      decoder.finish();
      matches.finish();
    },
  };
}
