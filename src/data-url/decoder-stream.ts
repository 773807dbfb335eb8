import type { Bytes, Chunk, Input } from "../chunks/chunk.js";
import type { Output } from "../chunks/output.js";
import { decodingStage, StageStream } from "../streams/stage-stream.js";
import { DataUrlReader } from "./data-url-reader.js";
import { MediaTypePromise, watched } from "./media-type-promise.js";

/**
 * Decodes a base64 data URL, from strings or bytes.
 *
 * @example
 * ```ts
 * import { DataUrlDecoderStream } from "base64-web-streams/data-url";
 *
 * const decoder = new DataUrlDecoderStream();
 * const bytes = new Blob(["data:text/plain;base64,a2l3aQ=="]).stream().pipeThrough(decoder);
 * await decoder.mediaType; // => "text/plain"
 * await new Response(bytes).text(); // => "kiwi"
 * ```
 */
export class DataUrlDecoderStream extends StageStream<Input, Bytes> {
  /**
   * Resolves with the media type as soon as the header has been read. It rejects if the stream
   * fails before then. Ignoring it causes no unhandled rejection.
   */
  readonly mediaType: Promise<string>;

  constructor() {
    const promise = new MediaTypePromise();
    const stage = decodingStage((output: Output) => new DataUrlReader(output, promise.resolve));
    super(
      {
        push: (block: Chunk): Bytes => promise.watch(() => stage.push(block)),
        finish: (): Bytes => promise.watch(stage.finish),
      },
      // Room for one chunk lets the header through before anyone reads.
      { cancel: promise.fail, readableStrategy: { highWaterMark: 1 } },
    );
    this.mediaType = promise.mediaType;

    // Watching locks the stream, so it starts on first use. Until then it can be transferred.
    const { readable, writable } = this;
    let sides: ReadableWritablePair<Bytes, Input> | undefined;
    const watchedSides = (): ReadableWritablePair<Bytes, Input> => {
      sides ??= { readable, writable: watched(writable, promise) };
      return sides;
    };
    Object.defineProperties(this, {
      readable: { get: (): ReadableStream<Bytes> => watchedSides().readable },
      writable: { get: (): WritableStream<Input> => watchedSides().writable },
    });
  }
}
