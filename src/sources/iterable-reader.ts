import type { Input } from "../chunks/chunk.js";
import { quietly } from "../utils/ignore.js";
import { isNodeStream } from "./node-stream.js";
import { readTwice, type SourceReader } from "./source-reader.js";

// Only reading shows whether an iterable starts again from the beginning. If it does not, it
// returns an iterator that we left halfway, or it is empty although it once gave chunks.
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
      // `return` misses a Node stream that is unread or stalled.
      if (isNodeStream(source)) quietly(() => source.destroy?.());
    },
  };
}
