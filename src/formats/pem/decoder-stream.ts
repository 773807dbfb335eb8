import type { Bytes, Input } from "../../chunks/chunk.js";
import type { Output } from "../../chunks/output.js";
import { decodingStage, StageStream } from "../../streams/stage-stream.js";
import type { PemOptions } from "./block-chooser.js";
import { PemReader } from "./reader.js";

/**
 * Decodes one block of a PEM text (RFC 7468), or of what `certutil -encode` writes. When several
 * blocks match and `index` chooses none, that is an error.
 *
 * @example
 * ```ts
 * import { PemDecoderStream } from "base64-web-streams/pem";
 *
 * const file = new Blob(["-----BEGIN FRUIT-----\na2l3aQ==\n-----END FRUIT-----\n"]);
 * const bytes = file.stream().pipeThrough(new PemDecoderStream({ label: "FRUIT" }));
 * await new Response(bytes).text(); // => "kiwi"
 * ```
 */
export class PemDecoderStream extends StageStream<Input, Bytes> {
  constructor(options: PemOptions = {}) {
    super(decodingStage((output: Output) => new PemReader(output, options)));
  }
}
