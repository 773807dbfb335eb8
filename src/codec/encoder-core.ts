import type { Alphabet } from "../engines/alphabet.js";
import { defaultEncoding } from "../engines/default.js";
import type { Encoding } from "../engines/engine.js";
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
import { Utf8Joiner } from "./utf8-joiner.js";

/** Far below any runtime's longest string: a join fails cleanly there, and not every primitive does. */
const TEXT_BLOCK_SIZE = BLOCK_SIZE * 256;

/** The rules of encoding: the carry between chunks, padding and wrapping. */
export class EncoderCore<Kind extends Output> {
  readonly #wrapper: LineWrapper;
  readonly #alphabet: Alphabet;
  readonly #omitPadding: boolean;
  readonly #output: Output;
  readonly #encoding: Encoding;
  readonly #joiner = new Utf8Joiner();
  /** The bytes of an unfinished group, as the low bits of a number. */
  #carry = 0;
  #carryLength = 0;

  constructor(options: EncodeOptions = {}, output?: Kind) {
    this.#wrapper = new LineWrapper(options, 0);
    this.#alphabet = chooseAlphabet(options.alphabet, ["base64", "base64url"]);
    this.#omitPadding = choose("omitPadding", options.omitPadding, [false, true]);
    this.#output = choose("output", output, ["bytes", "string"]);
    this.#encoding = checkEngine(options.engine)?.encoding ?? defaultEncoding(this.#output);
  }

  /** The length of the output for the next `byteLength` bytes. */
  measure(byteLength: number, isLast?: boolean): number {
    const total = this.#carryLength + byteLength;
    const rest = total % 3;
    const tail = isLast && rest ? (this.#omitPadding ? rest + 1 : 4) : 0;
    return this.#wrapper.measure(((total - rest) / 3) * 4 + tail, isLast);
  }

  /** Bytes go to `target` when there is one. It must have the room that `measure` gives. */
  push(chunk: Chunk, isLast?: boolean, target?: Uint8Array): Encoded<Kind> {
    const bytes = this.#joiner.toBytes(chunk, isLast);
    if (this.#output === "bytes") target ??= new Uint8Array(this.measure(bytes.length, isLast));

    let start = 0;
    while (this.#carryLength % 3 && start < bytes.length) this.#hold(bytes[start++]);
    const head = this.#wrapper.wrapText(this.#carryLength === 3 ? this.#releaseCarry() : "");

    const end = bytes.length - ((bytes.length - start) % 3);
    const groups = slice(bytes, start, end);
    for (let index = end; index < bytes.length; index++) this.#hold(bytes[index]);

    if (!target) return this.#toText(head, groups, isLast) as Encoded<Kind>;
    const offset = this.#writeGroups(groups, target, writeAscii(head, target, 0));
    if (isLast) writeAscii(this.#tail(), target, offset);
    return target as Encoded<Kind>;
  }

  finish(): Encoded<Kind> {
    return this.push("", true);
  }

  #hold(byte: number): void {
    this.#carry = (this.#carry << 8) | byte;
    this.#carryLength++;
  }

  /** Encodes the carry as a group of its own, so that no chunk is copied to put it in front. */
  #releaseCarry(): string {
    const bits = this.#carry << (24 - 8 * this.#carryLength);
    let text = "";
    for (let index = 0; index <= this.#carryLength; index++) {
      text += this.#alphabet.symbols[(bits >> (18 - 6 * index)) & 63];
    }
    this.#carryLength = 0;
    return this.#omitPadding ? text : text.padEnd(4, "=");
  }

  #tail(): string {
    const lastGroup = this.#carryLength ? this.#releaseCarry() : "";
    return this.#wrapper.wrapText(lastGroup) + this.#wrapper.finish();
  }

  #toText(text: string, groups: Uint8Array, isLast?: boolean): string {
    try {
      for (let start = 0; start < groups.length; start += TEXT_BLOCK_SIZE) {
        const block = slice(groups, start, start + TEXT_BLOCK_SIZE);
        text += this.#wrapper.wrapText(this.#encoding.toText(block, this.#alphabet));
      }
      return isLast ? text + this.#tail() : text;
    } catch (cause) {
      throw new RangeError("Too long for one string: use Base64EncoderStream", { cause });
    }
  }

  #writeGroups(groups: Uint8Array, target: Uint8Array, offset: number): number {
    const wrapper = this.#wrapper;
    for (let start = 0; start < groups.length; start += BLOCK_SIZE) {
      const block = slice(groups, start, start + BLOCK_SIZE);
      const count = (block.length / 3) * 4;
      const end = offset + wrapper.measure(count);
      if (this.#encoding.toLines?.(block, this.#alphabet, target, offset, wrapper)) {
        wrapper.advance(count);
      } else {
        this.#encoding.toBytes(block, this.#alphabet, target, end - count);
        wrapper.wrapBytes(target, offset, end - count, end);
      }
      offset = end;
    }
    return offset;
  }
}
