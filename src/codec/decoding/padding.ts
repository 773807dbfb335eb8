import type { Passage } from "../../chunks/passage.js";
import { choose } from "../../utils/arguments.js";
import type { DecodeOptions } from "../options.js";
import {
  loneSymbol,
  missingPadding,
  spareBitsSet,
  symbolAfterPadding,
  unexpectedPadding,
} from "./messages.js";

const NOT_BEGUN = -1;

/** The rules for a block's last group: its `=` signs, its spare bits, and what may follow it. */
export class Padding {
  /** Whether `readSymbol` must see the next symbol. */
  watchesSymbols: boolean;
  readonly #isStrict: boolean;
  readonly #isOmitted: boolean;
  readonly #afterPadding: DecodeOptions["afterPadding"];
  readonly #hasFixedOptions: boolean | undefined;
  /** Whether any number of `=` just ends a group, so that there is nothing to remember. */
  readonly #isFree: boolean;
  /** From a block's first `=`, how many more must come. */
  #owed = NOT_BEGUN;
  /** With strict handling: where the last symbol is, if it has set bits that no byte has used. */
  #spareBitsOffset: number | undefined;

  constructor(
    { lastChunkHandling, omitPadding, afterPadding }: DecodeOptions,
    hasFixedOptions?: boolean,
  ) {
    this.#hasFixedOptions = hasFixedOptions;
    this.#isStrict =
      choose("lastChunkHandling", lastChunkHandling, ["loose", "strict"]) === "strict";
    this.#isOmitted = choose("omitPadding", omitPadding, [false, true]);
    this.#afterPadding = choose("afterPadding", afterPadding, ["error", "continue", "stop"]);
    this.#isFree = !this.#isStrict && afterPadding === "continue";
    this.watchesSymbols = this.#isStrict;
  }

  get hasBegun(): boolean {
    return this.#owed !== NOT_BEGUN;
  }

  get isOwed(): boolean {
    return this.#owed > 0;
  }

  /** `count` symbols of its group have come before it. */
  readSymbol(passage: Passage, index: number, count: number, value: number): void {
    if (this.#owed !== NOT_BEGUN) {
      if (this.#owed > 0 || this.#afterPadding === "error") {
        throw symbolAfterPadding(passage, index, this.#owed === 0 && !this.#hasFixedOptions);
      }
      this.#checkSpareBits();
      this.#owed = NOT_BEGUN;
    }
    // A second symbol has four bits to spare, a third has two, and a fourth none.
    const hasSpareBits = this.#isStrict && value & (63 >> (2 * count));
    this.#spareBitsOffset = hasSpareBits ? passage.offsetOf(index) : undefined;
    this.watchesSymbols = this.#isStrict;
  }

  /** Returns whether the input stops here. */
  readEqualsSign(passage: Passage, index: number, count: number): boolean {
    if (this.#isFree && count !== 1) return false;
    const isRefused = this.#isStrict && this.#isOmitted;
    const isCounted = this.#isStrict || this.#afterPadding === "error";
    const owed = this.#owed === NOT_BEGUN ? (4 - count) & 3 : this.#owed;
    if (isRefused || count === 1 || (isCounted && owed === 0)) {
      throw unexpectedPadding(passage, index, isRefused);
    }
    this.#owed = isCounted ? owed - 1 : 0;
    this.watchesSymbols = true;
    return this.#owed === 0 && this.#afterPadding === "stop";
  }

  /** Checks an input that ends at `offset`, on `count` symbols of a group. */
  finish(offset: number, count: number): void {
    if (count === 1) throw loneSymbol(offset);
    const isAbsent = count > 0 && this.#isStrict && !this.#isOmitted;
    if (isAbsent || this.#owed > 0) throw missingPadding(offset, isAbsent);
    this.#checkSpareBits();
  }

  restart(): void {
    this.#owed = NOT_BEGUN;
    this.watchesSymbols = this.#isStrict;
  }

  #checkSpareBits(): void {
    if (this.#spareBitsOffset !== undefined) throw spareBitsSet(this.#spareBitsOffset);
  }
}
