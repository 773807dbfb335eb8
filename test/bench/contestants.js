import { chunksOf, forEachChunk } from "../support/streams.js";

/** Like a file or a socket, it makes a new buffer for each chunk. */
function sourceOf({ chunks, opening, closing }, passes) {
  const iterator = (function* () {
    if (opening) yield opening;
    for (let pass = 0; pass < passes; pass++) yield* chunks;
    if (closing) yield closing;
  })();
  return new ReadableStream({
    pull(controller) {
      const { done, value } = iterator.next();
      if (done) controller.close();
      else controller.enqueue(typeof value === "string" ? value : new Uint8Array(value));
    },
  });
}

/** Exported so that no optimizer can drop the work. */
export let checksum = 0;

/** Reading a character makes the runtime finish a string that it had only joined lazily. */
function use(output) {
  checksum ^= typeof output === "string" ? output.charCodeAt(output.length >> 1) : output[0];
}

/** `process` gets the source, and a function to call with the stream of its output. */
export const reading = (input, expected, process) => ({
  size: input.size,
  expected,
  output: () => process(sourceOf(input, 1), chunksOf),
  run: (passes) => process(sourceOf(input, passes), (stream) => forEachChunk(stream, use)),
});

export const piping = (input, expected, create) =>
  reading(input, expected, (source, read) => read(source.pipeThrough(create())));

/** A stream that only calls `primitive`: no carry, and no checks of its own. */
export const bare = (input, expected, primitive) =>
  piping(
    input,
    expected,
    () =>
      new TransformStream({
        transform: (chunk, controller) => controller.enqueue(primitive(chunk)),
      }),
  );

export const calling = (size, expected, call) => ({
  size,
  expected,
  output: () => [call()],
  run(passes) {
    for (let pass = 0; pass < passes; pass++) use(call());
  },
});
