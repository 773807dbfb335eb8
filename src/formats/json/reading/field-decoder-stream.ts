import type { Bytes, Input } from "../../../chunks/chunk.js";
import type { Output } from "../../../chunks/output.js";
import type { StringPassage } from "../../../chunks/passage.js";
import type { Decoder } from "../../../codec/decoding/plain-decoder.js";
import type { DecodeOptions } from "../../../codec/options.js";
import { decodingStage, StageStream } from "../../../streams/stage-stream.js";
import { FieldDecoder } from "./field-decoder.js";
import { FieldFinder } from "./field-finder.js";
import { jsonDecoder } from "./json-decoder.js";
import { type Pointer, parsePointer } from "./pointer.js";
import { Scanner } from "./scanner.js";
import type { StringSink } from "./strings.js";

/**
 * Turns a JSON document into the bytes of one base64 field, as they arrive. It reads on to the end
 * in constant memory, so a stream that closes had a sound document with the field in it once.
 *
 * @example
 * ```ts
 * import { JsonFieldDecoderStream } from "base64-web-streams/json";
 *
 * const reply = new Blob(['{ "files": [{ "content": "a2l3aQ==" }] }']);
 * const bytes = reply.stream().pipeThrough(new JsonFieldDecoderStream("/files/0/content"));
 * await new Response(bytes).text(); // => "kiwi"
 * ```
 */
export class JsonFieldDecoderStream extends StageStream<Input, Bytes> {
  constructor(pointer: Pointer, options: DecodeOptions = {}) {
    const patterns = [{ pointer, segments: parsePointer(pointer) }];
    super(
      decodingStage((output: Output): Decoder => {
        const field = new FieldDecoder(output, options);
        const openField = (): StringSink => ({
          refusesControls: field.refusesControls,
          push: (content: StringPassage): void => field.push(content),
          finish: (last: StringPassage, quote: number): void => field.finish(last.offsetOf(quote)),
        });
        const finder = new FieldFinder({
          patterns,
          required: patterns,
          allowsNull: false,
          openField,
        });
        return jsonDecoder(new Scanner(finder), finder);
      }),
    );
  }
}
