import type { Bytes, Input } from "../../../../chunks/chunk.js";
import type { Output } from "../../../../chunks/output.js";
import type { Decoder } from "../../../../codec/decoding/plain-decoder.js";
import { checkCallback, checkOptions, choose } from "../../../../codec/options.js";
import { decodingStage, StageStream } from "../../../../streams/stage-stream.js";
import { type DocumentOptions, documentLimit } from "../document.js";
import { FieldDecoder } from "../field-decoder.js";
import { type Pointer, wildcardPattern } from "../pointer.js";
import { JsonReader } from "../reader.js";
import { Documents } from "./documents.js";
import { SequenceFraming } from "./framing.js";

export interface JsonSequenceOptions extends DocumentOptions {
  /**
   * `"separate"` if each match is base64 of its own, `"joined"` if one text was cut anywhere.
   * Unset, both are read wherever they agree.
   */
  fields?: "separate" | "joined" | undefined;
  /** Gets each document with its matches emptied. With it, telling a sender's errors is your job. */
  onDocument?: ((document: unknown) => void) | undefined;
}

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
  checkOptions(options);
  const { fields, onDocument } = options;
  checkCallback("onDocument", onDocument);
  if (fields !== undefined) choose("fields", fields, ["separate", "joined"]);
  const patterns = [wildcardPattern(pointer)];
  const destination = new FieldDecoder(output, options, fields);
  const limit = documentLimit(options);
  const search = { patterns, required: patterns, destination, allowsNull: true, limit };
  const reader = new JsonReader(new SequenceFraming(new Documents(search, onDocument)));
  return {
    push: reader.push.bind(reader),
    finish(): void {
      reader.finish();
      destination.finish();
    },
  };
}
