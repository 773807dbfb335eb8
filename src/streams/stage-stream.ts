import { BLOCK_SIZE, type Chunk, type Input, slice, toChunk } from "../codec/input.js";

const LARGEST_OUTPUT = 2 * 1024 * 1024;

/** The synchronous work of a stream. `push` gets at most a block, and never an empty one. */
export interface Stage<Out extends Chunk> {
  push(block: Chunk): Out;
  finish(): Out;
}

/** The conduct that every stream in the package shares. */
export class StageStream<In extends Input, Out extends Chunk> extends TransformStream<In, Out> {
  /** @internal */
  constructor(stage: Stage<Out>, readableStrategy?: QueuingStrategy<Out>) {
    let controller: TransformStreamDefaultController<Out> | undefined;
    const emit = (output: Out): void => {
      for (let start = 0; start < output.length; start += LARGEST_OUTPUT) {
        // Only long line endings grow a block this much. Each part gets a buffer of its own.
        const isWhole = output.length <= LARGEST_OUTPUT;
        controller?.enqueue(
          isWhole ? output : (output.slice(start, start + LARGEST_OUTPUT) as Out),
        );
      }
    };
    super(
      {
        start(given: TransformStreamDefaultController<Out>): void {
          controller = given;
        },
        transform(input: In): void {
          const chunk = toChunk(input);
          for (let start = 0; start < chunk.length; start += BLOCK_SIZE) {
            emit(stage.push(slice(chunk, start, start + BLOCK_SIZE)));
          }
        },
        flush: (): void => emit(stage.finish()),
      },
      undefined,
      readableStrategy,
    );
    // An old Worker ignores the transformer, and would pass the data through as it is.
    if (!controller) {
      throw new TypeError("This Worker needs the transformstream_enable_standard_constructor flag");
    }
  }
}
