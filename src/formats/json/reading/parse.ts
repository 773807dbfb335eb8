import { type Bytes, type Chunk, tagOf } from "../../../chunks/chunk.js";
import { Output } from "../../../chunks/output.js";
import type { StringPassage } from "../../../chunks/passage.js";
import { checkCount, type DecodeOptions } from "../../../codec/options.js";
import { openSource, readBlocks } from "../../../streams/sources/open.js";
import { checkSource, type Source } from "../../../streams/sources/source.js";
import { JsonError } from "./error.js";
import { FieldDecoder } from "./field-decoder.js";
import { FieldFinder, type Match, type Pattern } from "./field-finder.js";
import { HandlerPool } from "./handler-pool.js";
import { KeptDocument } from "./kept-document.js";
import { ANY, type Pointer, parsePointer } from "./pointer.js";
import { Scanner } from "./scanner.js";
import type { StringSink } from "./strings.js";

type Handlers = Record<Pointer, (bytes: ReadableStream<Bytes>, pointer: string) => unknown>;

interface ParseOptions extends DecodeOptions {
  /** The limit on all of the document but the handled fields' contents. The default is 16 MiB. */
  maxDocumentBytes?: number | undefined;
}

/** Exact segments come before wildcards, from the left. */
function patternsOf(handlers: Handlers): Pattern[] {
  if (tagOf(handlers) !== "Object") {
    throw new TypeError("handlers must be an object, keyed by pointer");
  }
  const patterns = Object.keys(handlers).map((pointer: Pointer): Pattern => {
    if (typeof handlers[pointer] !== "function") {
      throw new TypeError(`The handler for ${JSON.stringify(pointer)} must be a function`);
    }
    return { pointer, segments: parsePointer(pointer).map((key) => (key === "*" ? ANY : key)) };
  });
  const rank = ({ segments }: Pattern): string =>
    segments.map((key) => Number(key === ANY)).join("");
  return patterns.sort((first, second) => rank(first).localeCompare(rank(second)));
}

/** Sends each matched field to its handler, and keeps the rest of the document. */
class Parser {
  readonly #handlers: Handlers;
  readonly #options: DecodeOptions;
  readonly #output = new Output();
  readonly #pool: HandlerPool;
  readonly #kept: KeptDocument;
  readonly #scanner: Scanner;
  readonly #results: { path: readonly string[]; value: unknown }[] = [];

  constructor(handlers: Handlers, options: ParseOptions, pool: HandlerPool) {
    // A bad option fails now, and not only when a field turns up.
    new FieldDecoder(this.#output, options);
    const { maxDocumentBytes = 16 * 1024 * 1024 } = options;
    this.#kept = new KeptDocument(checkCount("maxDocumentBytes", maxDocumentBytes));
    this.#handlers = handlers;
    this.#options = { ...options };
    this.#pool = pool;
    const finder = new FieldFinder({
      patterns: patternsOf(handlers),
      allowsNull: true,
      openField: this.#openField.bind(this),
    });
    this.#scanner = new Scanner(finder, this.#kept.keep.bind(this.#kept));
  }

  push(block: Chunk): void {
    try {
      this.#scanner.push(block);
    } catch (error) {
      // With smaller chunks, the limit would have been noticed first.
      if (error instanceof JsonError) this.#kept.checkLimit(error.offset);
      throw error;
    }
  }

  async finish(): Promise<unknown> {
    this.#scanner.finish();
    await this.#pool.finished();
    return this.#kept.assemble(this.#results);
  }

  #openField({ pattern, pointer, path }: Match, passage: StringPassage, index: number): StringSink {
    this.#kept.enterField(passage, index);
    const decoder = new FieldDecoder(this.#output, this.#options);
    const feed = this.#pool.start(async (bytes: ReadableStream<Bytes>): Promise<void> => {
      const value = await this.#handlers[pattern.pointer](bytes, pointer);
      this.#results.push({ path, value });
    });
    return {
      refusesControls: decoder.refusesControls,
      push: (content: StringPassage): void =>
        feed.push(this.#output.collect(() => decoder.push(content))),
      finish: (last: StringPassage, quote: number): void => {
        feed.push(this.#output.collect(() => decoder.finish(last, quote)));
        feed.finish();
        this.#kept.leaveField(last, quote);
      },
    };
  }
}

/**
 * Parses a JSON document, and streams each base64 field that a pointer matches to that pointer's
 * handler. A `*` segment matches any key or index. The result is the document with each matched
 * string replaced by what its handler returned, awaited. A matched `null` stays `null`.
 *
 * A handler's stream lasts until the handler returns. Any failure cancels `body`.
 *
 * @example
 * ```ts
 * import { parseJson } from "base64-web-streams/json";
 *
 * const body = new Blob(['{ "id": 7, "files": ["a2l3aQ==", null] }']).stream();
 * const parsed = await parseJson(body, { "/files/*": (bytes) => new Response(bytes).text() });
 * parsed; // => { id: 7, files: ["kiwi", null] }
 * ```
 */
export async function parseJson<Result = unknown>(
  body: Source | null,
  handlers: Handlers,
  options: ParseOptions = {},
): Promise<Result> {
  const reader = openSource(body === null ? "" : checkSource("body", body));
  const pool = new HandlerPool(reader.cancel);
  const parse = async (): Promise<unknown> => {
    const parser = new Parser(handlers, options, pool);
    for await (const block of readBlocks(reader)) {
      pool.throwIfFailed();
      parser.push(block);
      await pool.ready();
    }
    pool.throwIfFailed();
    return parser.finish();
  };
  return pool.run(parse) as Promise<Result>;
}
