import { BLOCK_SIZE, type Chunk, type Input, slice, toChunk } from "../codec/input.js";

const LARGEST_OUTPUT = 2 ** 21;

/** The synchronous work of a stream. */
export interface Stage<Out extends Chunk> {
  /** Gets at most a block. Only the last call gets an empty one, and that is the empty string. */
  push(block: Chunk, isLast?: boolean): Out;
}

/** The conduct that every stream in the package shares. */
export class StageStream<In extends Input, Out extends Chunk> extends TransformStream<In, Out> {
  /** @internal */
  constructor(stage: Stage<Out>, readableStrategy?: QueuingStrategy<Out>) {
    let controller: TransformStreamDefaultController<Out> | undefined;
    const emit = (output: Out): void => {
      for (let start = 0; start < output.length; start += LARGEST_OUTPUT) {
        // Only long line endings grow a block this much. Each part gets a buffer of its own.
        const part =
          output.length > LARGEST_OUTPUT ? output.slice(start, start + LARGEST_OUTPUT) : output;
        controller?.enqueue(part as Out);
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
        flush: (): void => emit(stage.push("", true)),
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
