import { join } from "./data.js";

/** A stream that gives a chunk only when asked. Its `record` says what happened to it. */
export function streamOfChunks(chunks) {
  const iterator = chunks[Symbol.iterator]();
  const record = { pulls: 0 };
  let reportCancel;
  record.cancelled = new Promise((resolve) => {
    reportCancel = resolve;
  });
  const source = {
    pull(controller) {
      record.pulls++;
      const { done, value } = iterator.next();
      if (done) controller.close();
      else controller.enqueue(value);
    },
    cancel: (reason) => reportCancel(reason),
  };
  return Object.assign(new ReadableStream(source, { highWaterMark: 0 }), { record });
}

export function* repeat(chunk, times = Infinity) {
  for (let count = 0; count < times; count++) yield chunk;
}

/** Input that never closes. A reader that asks for more than these chunks fails, with no timer. */
export function* leftOpen(chunks) {
  yield* chunks;
  throw new Error("The reader is still waiting for the end of its input");
}

/** A stream that gives the text, and then stalls. */
export const openAfter = (text) =>
  new ReadableStream({ start: (controller) => controller.enqueue(text) });

export async function forEachChunk(stream, visit) {
  const reader = stream.getReader();
  for (let read = await reader.read(); !read.done; read = await reader.read()) {
    const pause = visit(read.value);
    if (pause instanceof Promise) await pause;
  }
}

export async function chunksOf(stream) {
  const chunks = [];
  await forEachChunk(stream, (chunk) => chunks.push(chunk));
  return chunks;
}

export const readAll = async (stream) => join(await chunksOf(stream));

/** The joined output of the chunks, piped through each of the transforms. */
export const through = (chunks, ...transforms) =>
  readAll(transforms.reduce((stream, next) => stream.pipeThrough(next), streamOfChunks(chunks)));

/** Lets whatever can run without a reader run. */
export const settle = (milliseconds = 10) =>
  new Promise((resolve) => setTimeout(resolve, milliseconds));

export async function collect(iterable) {
  const items = [];
  for await (const item of iterable) items.push(item);
  return items;
}
