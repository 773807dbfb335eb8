import { holdErrors } from "../../../streams/sources/iterable-reader.js";
import { discardSource, openSource } from "../../../streams/sources/open.js";
import { readTwice, type SourceReader } from "../../../streams/sources/reader.js";
import { isSingleUse, isStream, type Source } from "../../../streams/sources/source.js";

/** A stream that has been read to its end looks like an empty one, so we have to remember. */
const claimed: WeakSet<object> = /* @__PURE__ */ new WeakSet();

/** The sources of one body. It opens each when its turn comes, and can release them all. */
export class Sources {
  readonly #streams: (Source & object)[];
  readonly #unopened: Set<Source>;

  constructor(sources: Source[]) {
    this.#streams = sources.filter(isSingleUse);
    this.#unopened = new Set(this.#streams);
    if (this.#unopened.size < this.#streams.length) throw readTwice();
    for (const stream of this.#streams) holdErrors(stream);
  }

  get hasStreams(): boolean {
    return this.#streams.length > 0;
  }

  /** Starts a reading of the body. */
  claim(): void {
    const isTaken = (stream: object): boolean =>
      claimed.has(stream) || (isStream(stream) && stream.locked);
    if (this.#streams.some(isTaken)) throw readTwice();
    for (const stream of this.#streams) claimed.add(stream);
  }

  open(source: Source): SourceReader {
    this.#unopened.delete(source);
    return openSource(source);
  }

  /** Cancels every stream that has not been opened. */
  release(reason: unknown): void {
    for (const stream of this.#unopened) {
      claimed.add(stream as object);
      discardSource(stream, reason);
    }
    this.#unopened.clear();
  }
}
