import type { FileLike, Source } from "../../sources/source.js";
import { Sequence } from "../events/sequence.js";
import { SequenceFraming } from "../events/sequence-framing.js";
import type { EndingOptions, ParseJsonOptions } from "../options.js";
import type { FieldHandlers } from "./handlers.js";
import { JsonReader } from "./json-reader.js";
import { ParseRun } from "./parse-run.js";

export interface ParseJsonSequenceOptions<Result = unknown>
  extends ParseJsonOptions,
    EndingOptions<Result> {}

/**
 * Reads server-sent events, or JSON documents one after another, and treats each document as
 * `parseJson` does. It yields a document once its handlers have returned, and starts on the next
 * only when asked. Leaving the loop cancels `body`.
 *
 * @example
 * ```ts
 * import { parseJsonSequence } from "base64-web-streams/json";
 *
 * const body = new Blob(['data: {"file":"Zmln"}\n\ndata: {"file":"a2l3aQ=="}\n\ndata: [DONE]\n\n']);
 * const handlers = { "/file": (bytes: ReadableStream) => new Response(bytes).text() };
 * const events: unknown[] = [];
 * for await (const event of parseJsonSequence(body, handlers, { endsWith: "[DONE]" })) {
 *   events.push(event);
 * }
 * events; // => [{ file: "fig" }, { file: "kiwi" }]
 * ```
 */
export function parseJsonSequence<Result = unknown>(
  body: Source | FileLike | null,
  handlers: FieldHandlers,
  options: ParseJsonSequenceOptions<Result> = {},
): AsyncIterableIterator<Result> {
  let run: ParseRun | undefined;
  let documents: AsyncGenerator<Result, void>;
  const leaving = new Error("The loop over the documents ended early");
  try {
    run = new ParseRun(body, handlers, options);
    documents = documentsOf(run, options as EndingOptions, leaving) as typeof documents;
  } catch (error) {
    documents = failWith(error);
  }
  // Leaving the loop must cancel the body at once. A generator's own `return` would do nothing
  // before the first `next`, and would wait for a `next` that is under way.
  return {
    next: (): Promise<IteratorResult<Result>> => documents.next(),
    return(): Promise<IteratorResult<Result>> {
      run?.fail(leaving);
      return documents.return();
    },
    [Symbol.asyncIterator](): AsyncIterableIterator<Result> {
      return this;
    },
  };
}

async function* documentsOf(
  run: ParseRun,
  options: EndingOptions,
  leaving: Error,
): AsyncGenerator<unknown, void> {
  const ended: unknown[] = [];
  const complete = async (): Promise<unknown> => {
    await run.finished();
    return run.withResults(ended.pop());
  };
  try {
    const listener = {
      onDocument: (document: unknown) => ended.push(document),
      takesErrors: false,
    };
    const reader = new JsonReader(new SequenceFraming(new Sequence(run.search, options, listener)));
    for await (const block of run.blocks()) {
      reader.load(block);
      while (reader.readDocument()) {
        yield await complete();
        run.throwIfFailed();
      }
    }
    reader.readRest();
    if (ended.length > 0) yield await complete();
    await run.finished();
    reader.judge();
  } catch (error) {
    const failure = run.fail(error, "input");
    if (run.awaitsHandlers) await run.settled();
    if (failure !== leaving) throw failure;
  } finally {
    run.release();
  }
}

async function* failWith(error: unknown): AsyncGenerator<never, void> {
  yield Promise.reject(error);
}
