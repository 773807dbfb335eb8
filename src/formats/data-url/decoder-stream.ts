import type { Bytes, Chunk, Input } from "../../chunks/chunk.js";
import type { Output } from "../../chunks/output.js";
import {
  afterHeld,
  excerpt,
  holdBack,
  type StringPassage,
  unescaped,
} from "../../chunks/passage.js";
import { DecoderCore } from "../../codec/decoding/decoder-core.js";
import type { Decoder } from "../../codec/decoding/plain-decoder.js";
import { decodingStage, StageStream } from "../../streams/stage-stream.js";
import { UnicodeReader } from "../unicode-reader.js";
import { HeaderReader } from "./header-reader.js";

const PERCENT_ESCAPES = /%[\da-f]{2}/gi;
const UNFINISHED_ESCAPE = /%[\da-f]?$/i;

function undoPercentEscapes(passage: StringPassage): StringPassage {
  const { text } = passage;
  if (!text.includes("%")) return passage;
  const toCharacter = (sequence: string): string =>
    String.fromCharCode(Number.parseInt(sequence.slice(1), 16));
  const widthAt = (position: number): number =>
    text.slice(position, position + 3).search(PERCENT_ESCAPES) === 0 ? 3 : 1;
  return unescaped(passage, text.replace(PERCENT_ESCAPES, toCharacter), widthAt);
}

class DataUrlDecoder implements Decoder {
  readonly #reader = new UnicodeReader();
  readonly #header = new HeaderReader();
  readonly #core: DecoderCore;
  readonly #onMediaType: (mediaType: string) => void;
  /** The start of a percent escape. */
  #held: StringPassage | undefined;

  constructor(output: Output, onMediaType: (mediaType: string) => void) {
    this.#core = new DecoderCore(output, {});
    this.#onMediaType = onMediaType;
  }

  push(block: Chunk): void {
    if (!this.#core.isFinished) this.#read(this.#reader.push(block));
  }

  finish(): void {
    if (this.#core.isFinished) return;
    this.#read(this.#reader.finish());
    this.#header.finish(this.#reader.length);
    if (this.#held) this.#core.push(this.#held);
    this.#core.finish(this.#reader.length);
  }

  #read(next: StringPassage): void {
    const passage = afterHeld(this.#held, next);
    const { text } = passage;
    const start = this.#header.push(passage);
    if (this.#header.mediaType === undefined) return;
    this.#onMediaType(this.#header.mediaType);

    const fragment = text.indexOf("#", start);
    const unfinished = UNFINISHED_ESCAPE.exec(text.slice(-2))?.[0].length ?? 0;
    const end = fragment >= 0 ? fragment : text.length - unfinished;
    this.#core.push(undoPercentEscapes(excerpt(passage, start, end)));
    if (fragment >= 0) this.#core.finish(passage.offsetOf(end));
    else this.#held = holdBack(passage, end);
  }
}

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
   * The media type as written, known as soon as the header has been. It rejects if the stream fails
   * before then, and may be ignored.
   */
  readonly mediaType: Promise<string>;

  constructor() {
    let resolve: (mediaType: string) => void;
    const onMediaType = (mediaType: string): void => resolve(mediaType);
    const stage = decodingStage((output: Output) => new DataUrlDecoder(output, onMediaType));
    // Room for one chunk lets the header through before anyone reads.
    super(stage, { highWaterMark: 1 });
    this.mediaType = new Promise((resolveMediaType, reject) => {
      resolve = resolveMediaType;
      Object.defineProperty(this, "writable", { value: watched(this.writable, reject) });
    });
    this.mediaType.catch(() => {});
  }
}

/** Browsers tell a transformer of neither abort nor cancel. Only the holder of the writer hears. */
function watched(
  writable: WritableStream<Input>,
  onFailure: (reason: unknown) => void,
): WritableStream<Input> {
  const writer = writable.getWriter();
  return new WritableStream({
    start(controller: WritableStreamDefaultController): void {
      writer.closed.catch((reason: unknown) => {
        onFailure(reason);
        controller.error(reason);
      });
    },
    write: (chunk: Input): Promise<void> => writer.write(chunk),
    close: (): Promise<void> => writer.close(),
    abort: (reason: unknown): Promise<void> => writer.abort(reason),
  });
}
