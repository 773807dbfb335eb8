import { DecoderCore } from "../../codec/decoder-core.js";
import type { Bytes, Chunk, Input } from "../../codec/input.js";
import { type Stage, StageStream } from "../../streams/stage-stream.js";
import { afterHeld, excerpt, holdBack, type Text, unescaped } from "../text/passage.js";
import { UnicodeReader } from "../text/unicode-reader.js";
import { HeaderReader } from "./header-reader.js";

const PERCENT_ESCAPES = /%[\da-f]{2}/gi;
const UNFINISHED_ESCAPE = /%[\da-f]?$/i;

function undoPercentEscapes(passage: Text): Text {
  const { text } = passage;
  if (!text.includes("%")) return passage;
  const toCharacter = (sequence: string): string =>
    String.fromCharCode(Number.parseInt(sequence.slice(1), 16));
  const widthAt = (position: number): number =>
    text.slice(position, position + 3).search(PERCENT_ESCAPES) === 0 ? 3 : 1;
  return unescaped(passage, text.replace(PERCENT_ESCAPES, toCharacter), widthAt);
}

class DataUrlStage implements Stage<Bytes> {
  readonly #reader = new UnicodeReader();
  readonly #header = new HeaderReader();
  readonly #decoder = new DecoderCore({});
  readonly #onMediaType: (mediaType: string) => void;
  /** The start of a percent escape. */
  #held: Text | undefined;
  #isInFragment = false;

  constructor(onMediaType: (mediaType: string) => void) {
    this.#onMediaType = onMediaType;
  }

  push(block: Chunk, isLast = false): Bytes {
    if (!this.#isInFragment) this.#read(afterHeld(this.#held, this.#reader.read(block)), isLast);
    return this.#decoder.take();
  }

  #read(passage: Text, isLast: boolean): void {
    const { text } = passage;
    let start = 0;
    if (this.#header.mediaType === undefined) {
      start = this.#header.read(passage);
      if (isLast) this.#header.end(this.#reader.length);
      if (this.#header.mediaType === undefined) return;
      this.#onMediaType(this.#header.mediaType);
    }
    const fragment = text.indexOf("#", start);
    this.#isInFragment = fragment >= 0;
    const isComplete = isLast || this.#isInFragment;
    let end = this.#isInFragment ? fragment : text.length;
    if (!isComplete) end -= UNFINISHED_ESCAPE.exec(text.slice(-2))?.[0].length ?? 0;

    this.#decoder.write(undoPercentEscapes(excerpt(passage, start, end)));
    if (isComplete) this.#decoder.end(passage.offsetOf(end));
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
    // Room for one chunk lets the header through before anyone reads.
    super(new DataUrlStage((mediaType: string): void => resolve(mediaType)), { highWaterMark: 1 });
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
