import { type Bytes, type Chunk, tagOf } from "../../../../chunks/chunk.js";
import { Output } from "../../../../chunks/output.js";
import type { StringPassage } from "../../../../chunks/passage.js";
import type { Decoder } from "../../../../codec/decoding/plain-decoder.js";
import type { DecodeOptions } from "../../../../codec/options.js";
import { FieldDecoder } from "../field-decoder.js";
import { FieldFinder, type Match } from "../field-finder.js";
import { jsonDecoder } from "../json-decoder.js";
import { type DocumentOptions, documentLimit, KeptDocument } from "../kept-document.js";
import { ANY, type Pattern, type Pointer, patternsThrough, wildcardPattern } from "../pointer.js";
import type { StringSink } from "../strings.js";
import type { Feed } from "./feed.js";
import type { HandlerPool } from "./handler-pool.js";

/** Gets a field's bytes, and its pointer. What it returns, awaited, takes the field's place. */
export type FieldHandler = (bytes: ReadableStream<Bytes>, pointer: string) => unknown;

export type FieldHandlers = Record<Pointer, FieldHandler>;

/** Exact segments come before wildcards, from the left. */
function patternsOf(handlers: FieldHandlers): Pattern[] {
  if (tagOf(handlers) !== "Object") {
    throw new TypeError("handlers must be an object, keyed by pointer");
  }
  const patterns = Object.keys(handlers).map((pointer: Pointer): Pattern => {
    if (typeof handlers[pointer] !== "function") {
      throw new TypeError(`The handler for ${JSON.stringify(pointer)} must be a function`);
    }
    return wildcardPattern(pointer);
  });
  const rank = ({ segments }: Pattern): string =>
    segments.map((key) => Number(key === ANY)).join("");
  return patterns.sort((first, second) => rank(first).localeCompare(rank(second)));
}

/** Sends each matched field to its handler, and keeps the rest of the document. */
export class Parser {
  readonly #handlers: FieldHandlers;
  readonly #patterns: readonly Pattern[];
  readonly #options: DecodeOptions;
  readonly #output = new Output();
  readonly #pool: HandlerPool;
  readonly #kept: KeptDocument;
  readonly #decoder: Decoder;
  /** By field. The kept document holds each field's index in its place, and needs no paths. */
  readonly #results: unknown[] = [];

  constructor(handlers: FieldHandlers, options: DocumentOptions, pool: HandlerPool) {
    // A bad option fails now, and not only when a field turns up.
    new FieldDecoder(this.#output, options);
    this.#handlers = handlers;
    this.#patterns = patternsOf(handlers);
    this.#options = { ...options };
    this.#pool = pool;
    const finder = new FieldFinder({
      patterns: this.#patterns,
      // A wildcard may rightly match nothing.
      required: this.#patterns.filter(({ segments }) => !segments.includes(ANY)),
      allowsNull: true,
      openField: this.#openField.bind(this),
    });
    this.#kept = new KeptDocument(finder, documentLimit(options));
    this.#decoder = jsonDecoder(this.#kept, finder);
  }

  push(block: Chunk): void {
    this.#decoder.push(block);
  }

  async finish(): Promise<unknown> {
    this.#decoder.finish();
    await this.#pool.finished();
    return this.#withResults(this.#kept.parse(), this.#patterns, 0);
  }

  #openField({ pattern, pointer }: Match, passage: StringPassage, index: number): StringSink {
    const decoder = new FieldDecoder(this.#output, this.#options);
    const field = this.#results.push(undefined) - 1;
    const sink = this.#kept.divert(passage, index, String(field), {
      refusesControls: decoder.refusesControls,
      push: (content: StringPassage): void =>
        feed.push(this.#output.collect(() => decoder.push(content))),
      finish: (last: StringPassage, quote: number): void => {
        feed.push(this.#output.collect(() => decoder.finish(last.offsetOf(quote))));
        feed.finish();
      },
    });
    const feed = this.#start(pattern, pointer, field);
    return sink;
  }

  /** Apart from `#openField`, so that a handler's turn does not keep a passage or a decoder alive. */
  #start(pattern: Pattern, pointer: Pointer, field: number): Feed {
    return this.#pool.add(async (bytes: ReadableStream<Bytes>): Promise<void> => {
      this.#results[field] = await this.#handlers[pattern.pointer](bytes, pointer);
    });
  }

  #withResults(value: unknown, patterns: readonly Pattern[], depth: number): unknown {
    if (typeof value === "string") {
      const isField = patterns.some(({ segments }) => segments.length === depth);
      return isField ? this.#results[Number(value)] : value;
    }
    if (typeof value !== "object" || value === null) return value;
    // Every key here is an own property already, so even `__proto__` is an ordinary one.
    const members = value as Record<string, unknown>;
    for (const key of Array.isArray(value) ? value.keys() : Object.keys(value)) {
      const inner = patternsThrough(patterns, depth, String(key));
      if (inner.length > 0) members[key] = this.#withResults(members[key], inner, depth + 1);
    }
    return value;
  }
}
