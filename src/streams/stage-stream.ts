import { BLOCK_SIZE, blocksOf } from "../chunks/blocks.js";
import { type Bytes, type Chunk, type Input, toChunk } from "../chunks/chunk.js";
import { Output } from "../chunks/output.js";
import type { FormatReader } from "../codec/decoding/format-reader.js";
import { missingGlobal } from "../platform/globals.js";
import { isFullWorkerRead, WorkerReadBatch } from "../platform/worker-batch.js";

const LARGEST_OUTPUT = 2 ** 21;

/** The synchronous work of a stream. */
export interface Stage<Out extends Chunk> {
  push(block: Chunk): Out;
  finish(): Out;
}

/** Hands a decoder its output, and makes a chunk of what it writes for each block. */
export function decodingStage(create: (output: Output) => FormatReader): Stage<Bytes> {
  const output = new Output();
  const decoder = create(output);
  return {
    push: (block: Chunk): Bytes => output.collect(() => decoder.push(block)),
    finish: (): Bytes => output.collect(() => decoder.finish()),
  };
}

interface Extras<Out> {
  /** Hears of an abort or a cancel, in the runtimes that tell a transformer. */
  cancel?: (reason: unknown) => void;
  readableStrategy?: QueuingStrategy<Out>;
}

/** Importing must not throw where there are no streams, so the error waits for a constructor. */
function transformStreamClass(): typeof TransformStream {
  function Missing(): never {
    throw missingGlobal("TransformStream");
  }
  return globalThis.TransformStream ?? Missing;
}

const BaseStream: typeof TransformStream = /* @__PURE__ */ transformStreamClass();

/** The base class of every stream in the package. */
export class StageStream<In extends Input, Out extends Chunk> extends BaseStream<In, Out> {
  /** @internal */
  constructor(stage: Stage<Out>, { cancel, readableStrategy }: Extras<Out> = {}) {
    let controller: TransformStreamDefaultController<Out> | undefined;
    const emit = (output: Out): void => {
      // Only long line endings grow a block this much. Each part gets a buffer of its own.
      for (const part of blocksOf(output, LARGEST_OUTPUT)) {
        controller?.enqueue(part === output ? part : (part.slice() as Out));
      }
    };
    const convert = (block: Chunk): void => emit(stage.push(block));
    const batch = new WorkerReadBatch(BLOCK_SIZE, convert, (reason: unknown) =>
      controller?.error(reason),
    );
    super(
      {
        start(given: TransformStreamDefaultController<Out>): void {
          controller = given;
        },
        transform(input: In): void {
          const chunk = toChunk(input);
          if (isFullWorkerRead(chunk)) {
            batch.add(chunk);
          } else {
            batch.release();
            for (const block of blocksOf(chunk)) convert(block);
          }
        },
        flush(): void {
          batch.release();
          emit(stage.finish());
        },
        cancel(reason: unknown): void {
          batch.discard();
          cancel?.(reason);
        },
      } as Transformer<In, Out>,
      undefined,
      readableStrategy,
    );
    // An old Worker ignores the transformer, and would pass the data through as it is.
    if (!controller) {
      throw new TypeError("This Worker needs the transformstream_enable_standard_constructor flag");
    }
  }
}
