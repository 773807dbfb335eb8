import { checkOptions } from "../../../../codec/options.js";
import { openSource, readBlocks } from "../../../../streams/sources/open.js";
import type { SourceReader } from "../../../../streams/sources/reader.js";
import { checkSource, type Source } from "../../../../streams/sources/source.js";
import { type DocumentOptions, DocumentReader } from "../document.js";
import { JsonReader, oneDocument } from "../reader.js";
import { HandlerPool } from "./handler-pool.js";
import { type FieldHandlers, Handlers } from "./handlers.js";

export interface ParseJsonOptions extends DocumentOptions {
  /** While this many handlers have not returned, the next one waits. The default is 16. */
  maxRunningHandlers?: number | undefined;
}

function handlerLimit(options: ParseJsonOptions): number {
  checkOptions(options);
  const { maxRunningHandlers = 16 } = options;
  const isWhole = Number.isInteger(maxRunningHandlers) || maxRunningHandlers === Infinity;
  if (isWhole && maxRunningHandlers > 0) return maxRunningHandlers;
  throw new RangeError("maxRunningHandlers must be a positive integer, or Infinity");
}

/**
 * Parses a JSON document, and streams each base64 field that a pointer matches to that pointer's
 * handler. A `*` segment matches any key or index. The result is the document with each matched
 * string replaced by what its handler returned, awaited. A matched `null` stays `null`.
 *
 * `body` is any source that `streamOf` takes.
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
  handlers: FieldHandlers,
  options: ParseJsonOptions = {},
): Promise<Result> {
  const reader = openSource(body === null ? "" : checkSource("body", body));
  // The first failure wins, and at once: a cancelled source may answer with a copy of it, or never.
  return new Promise((resolve, reject) => {
    const fail = (reason: unknown): void => {
      reject(reason);
      reader.cancel(reason);
    };
    parse(reader, handlers, options, fail).then((result) => resolve(result as Result), fail);
  });
}

async function parse(
  reader: SourceReader,
  handlers: FieldHandlers,
  options: ParseJsonOptions,
  onFailure: (reason: unknown) => void,
): Promise<unknown> {
  const pool = new HandlerPool(handlerLimit(options), onFailure);
  try {
    const destination = new Handlers(handlers, options, pool);
    const document = new DocumentReader(destination.search, false);
    const parser = new JsonReader(oneDocument(document));
    for await (const block of readBlocks(reader)) {
      pool.throwIfFailed();
      parser.push(block);
      await pool.ready();
    }
    pool.throwIfFailed();
    parser.finish();
    await pool.finished();
    return destination.withResults(document.kept.parse());
  } catch (error) {
    pool.fail(error);
    return undefined;
  }
}
