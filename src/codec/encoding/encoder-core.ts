import { blocksOf } from "../../chunks/blocks.js";
import { type Bytes, type Chunk, slice } from "../../chunks/chunk.js";
import { withScratch } from "../../chunks/scratch.js";
import { Utf8Joiner } from "../../chunks/utf8-joiner.js";
import type { Alphabet } from "../../engines/alphabet.js";
import { defaultEncoding } from "../../engines/default.js";
import { type Encoding, symbolCount } from "../../engines/engine.js";
import {
  checkEngine,
  choose,
  chooseAlphabet,
  type EncodedChunk,
  type EncodeOptions,
  type OutputKind,
} from "../options.js";
import { LineWrapper, writeAscii } from "./line-wrapper.js";

/** Where a chunk is copied to. At an odd address, some processors copy ten times as slowly. */
const COPY_START = 2048;

/** The rules of encoding one message: the carry between chunks, padding and wrapping. */
export class EncoderCore<Kind extends OutputKind> {
  readonly #wrapper: LineWrapper;
  readonly #alphabet: Alphabet;
  readonly #omitPadding: boolean;
  readonly #output: OutputKind;
  readonly #encoding: Encoding;
  readonly #joiner = new Utf8Joiner();
  /** The bytes of an unfinished group. */
  readonly #carry: number[] = [];

  constructor(options: EncodeOptions = {}, output?: Kind) {
    this.#wrapper = new LineWrapper(options, 0);
    this.#alphabet = chooseAlphabet(options.alphabet, ["base64", "base64url"]);
    this.#omitPadding = choose("omitPadding", options.omitPadding, [false, true]);
    this.#output = choose("output", output, ["bytes", "string"]);
    this.#encoding = checkEngine(options.engine)?.encoding ?? defaultEncoding(this.#output);
  }

  /** Returns every whole group so far. */
  push(chunk: Chunk): EncodedChunk<Kind> {
    return this.#afterCarry(this.#joiner.push(chunk), (bytes: Uint8Array): EncodedChunk<Kind> => {
      let end = bytes.length;
      while (end % 3) this.#carry.unshift(bytes[--end]);
      return this.#convert(slice(bytes, 0, end), "");
    });
  }

  /** Returns the rest. Bytes go to `target` if there is one, with the room that `measure` gives. */
  finish(last?: Chunk, target?: Uint8Array): EncodedChunk<Kind> {
    return this.#afterCarry(
      this.#joiner.finish(last),
      (bytes: Uint8Array): EncodedChunk<Kind> =>
        this.#convert(bytes, this.#wrapper.finalEnding(bytes.length), target),
    );
  }

  /** The length of a whole message's encoding. */
  measure(byteLength: number): number {
    const wrapper = this.#wrapper;
    return wrapper.measure(this.#paddedCount(byteLength)) + wrapper.finalEnding(byteLength).length;
  }

  /** Encoding the carry apart would give a string in two pieces, whose first use costs far more. */
  #afterCarry(
    bytes: Uint8Array,
    use: (joined: Uint8Array) => EncodedChunk<Kind>,
  ): EncodedChunk<Kind> {
    const carry = this.#carry.splice(0);
    if (carry.length === 0) return use(bytes);
    return withScratch(COPY_START + bytes.length, (memory: Bytes): EncodedChunk<Kind> => {
      memory.set(carry, COPY_START - carry.length);
      memory.set(bytes, COPY_START);
      return use(memory.subarray(COPY_START - carry.length, COPY_START + bytes.length));
    });
  }

  #paddedCount(byteLength: number): number {
    return this.#omitPadding ? symbolCount(byteLength) : Math.ceil(byteLength / 3) * 4;
  }

  #convert(bytes: Uint8Array, ending: string, target?: Uint8Array): EncodedChunk<Kind> {
    const output =
      this.#output === "bytes" ? this.#toBytes(bytes, ending, target) : this.#toText(bytes, ending);
    return output as EncodedChunk<Kind>;
  }

  #toText(bytes: Uint8Array, ending: string): string {
    const count = this.#paddedCount(bytes.length);
    try {
      const text = this.#encoding.toText(bytes, this.#alphabet).slice(0, count).padEnd(count, "=");
      return this.#wrapper.wrapText(text) + ending;
    } catch (cause) {
      // Each runtime has its own limit, and its own kind of error for it.
      throw new RangeError("Too long for one string: use Base64EncoderStream", { cause });
    }
  }

  #toBytes(bytes: Uint8Array, ending: string, target?: Uint8Array): Uint8Array {
    const wrapper = this.#wrapper;
    const paddedCount = this.#paddedCount(bytes.length);
    target ??= new Uint8Array(wrapper.measure(paddedCount) + ending.length);
    let offset = 0;
    for (const block of blocksOf(bytes)) {
      const count = symbolCount(block.length);
      const room = slice(target, offset, offset + wrapper.measure(count));
      if (!this.#encoding.toLines?.(block, this.#alphabet, room, wrapper)) {
        this.#encoding.toBytes(block, this.#alphabet, slice(room, room.length - count));
        wrapper.wrapBytes(room, count);
      }
      wrapper.advance(count);
      offset += room.length;
    }
    const padding = "=".repeat(paddedCount - symbolCount(bytes.length));
    writeAscii((padding && wrapper.wrapText(padding)) + ending, target, offset);
    return target;
  }
}
