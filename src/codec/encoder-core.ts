import type { Alphabet } from "../engines/alphabet.js";
import { defaultEncoding } from "../engines/default.js";
import { type Encoding, symbolCount } from "../engines/engine.js";
import { BLOCK_SIZE, type Chunk, slice } from "./input.js";
import { LineWrapper, writeAscii } from "./line-wrapper.js";
import {
  checkEngine,
  choose,
  chooseAlphabet,
  type Encoded,
  type EncodeOptions,
  type Output,
} from "./options.js";
import { afterCarry } from "./scratch.js";
import { Utf8Joiner } from "./utf8-joiner.js";

/** The rules of encoding one message: the carry between chunks, padding and wrapping. */
export class EncoderCore<Kind extends Output> {
  readonly #wrapper: LineWrapper;
  readonly #alphabet: Alphabet;
  readonly #omitPadding: boolean;
  readonly #output: Output;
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

  /** The length of the output for the next bytes: whole groups, unless they are the last. */
  measure(byteLength: number, isLast?: boolean): number {
    return this.#wrapper.measure(this.#paddedCount(byteLength), isLast);
  }

  /** Bytes go to `target` when there is one. It must have the room that `measure` gives. */
  push(chunk: Chunk, isLast?: boolean, target?: Uint8Array): Encoded<Kind> {
    let bytes = this.#joiner.toBytes(chunk, isLast);
    if (this.#carry.length) bytes = afterCarry(this.#carry.splice(0), bytes);
    let end = bytes.length;
    while (!isLast && end % 3) this.#carry.unshift(bytes[--end]);
    bytes = slice(bytes, 0, end);
    const output =
      this.#output === "bytes" ? this.#toBytes(bytes, isLast, target) : this.#toText(bytes, isLast);
    return output as Encoded<Kind>;
  }

  #paddedCount(byteLength: number): number {
    return this.#omitPadding ? symbolCount(byteLength) : Math.ceil(byteLength / 3) * 4;
  }

  #toText(bytes: Uint8Array, isLast?: boolean): string {
    const count = this.#paddedCount(bytes.length);
    try {
      const text = this.#encoding.toText(bytes, this.#alphabet).slice(0, count).padEnd(count, "=");
      return this.#wrapper.wrapText(text) + (isLast ? this.#wrapper.finish() : "");
    } catch (cause) {
      // Each runtime has its own limit, and its own kind of error for it.
      throw new RangeError("Too long for one string: use Base64EncoderStream", { cause });
    }
  }

  #toBytes(bytes: Uint8Array, isLast?: boolean, target?: Uint8Array): Uint8Array {
    const wrapper = this.#wrapper;
    target ??= new Uint8Array(this.measure(bytes.length, isLast));
    let offset = 0;
    for (let start = 0; start < bytes.length; start += BLOCK_SIZE) {
      const block = slice(bytes, start, start + BLOCK_SIZE);
      const count = symbolCount(block.length);
      const room = slice(target, offset, offset + wrapper.measure(count));
      if (!this.#encoding.toLines?.(block, this.#alphabet, room, wrapper)) {
        this.#encoding.toBytes(block, this.#alphabet, slice(room, room.length - count));
        wrapper.wrapBytes(room, count);
      }
      wrapper.advance(count);
      offset += room.length;
    }
    if (isLast) {
      const padding = "=".repeat(this.#paddedCount(bytes.length) - symbolCount(bytes.length));
      writeAscii(wrapper.wrapText(padding) + wrapper.finish(), target, offset);
    }
    return target;
  }
}
