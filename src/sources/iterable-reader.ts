import type { Input } from "../chunks/chunk.js";
import { quietly } from "../utils/ignore.js";
import { isNodeStream } from "./node-stream.js";
import { readTwice, type SourceReader } from "./source-reader.js";

// A retry needs an iterable that starts again from the beginning, and only reading shows whether it
// does. There are two signs that it does not: it returns an iterator that we left halfway, or it is
// now empty although it gave chunks before. Either would send a short file with no error.
const leftHalfway: WeakSet<object> = /* @__PURE__ */ new WeakSet();
const gaveChunks: WeakSet<object> = /* @__PURE__ */ new WeakSet();

export function readIterable(source: AsyncIterable<Input>): SourceReader {
  const iterator = source[Symbol.asyncIterator]();
  if (leftHalfway.has(iterator)) throw readTwice();
  leftHalfway.add(iterator);
  let isFirst = true;
  return {
    async read(): ReturnType<SourceReader["read"]> {
      const result = await iterator.next();
      if (isFirst && !result.done) gaveChunks.add(source).add(iterator);
      else if (isFirst && (gaveChunks.has(source) || gaveChunks.has(iterator))) throw readTwice();
      if (result.done) leftHalfway.delete(iterator);
      isFirst = false;
      return result;
    },
    cancel(): void {
      quietly(() => iterator.return?.());
      // `return` does not destroy a Node stream that has not been read yet, or that has stalled.
      if (isNodeStream(source)) quietly(() => source.destroy?.());
    },
  };
}
