import type { Bytes, Chunk, Input } from "../../codec/input.js";
import type { DecodeOptions } from "../../codec/options.js";
import { StageStream } from "../../streams/stage-stream.js";
import { FieldDecoder } from "./field-decoder.js";
import { FieldFinder } from "./field-finder.js";
import { type Pointer, parsePointer } from "./pointer.js";
import { Scanner } from "./scanner.js";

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
    const field = new FieldDecoder(options);
    const finder = new FieldFinder({ patterns, allowsNull: false, openField: () => field });
    const scanner = new Scanner(finder);
    super({
      push(block: Chunk, isLast?: boolean): Bytes {
        if (isLast) finder.finish(scanner.end());
        else scanner.write(block);
        return field.take();
      },
    });
  }
}
