import { adviceFor, envelopeError } from "../../codec/decoding/causes.js";
import type { Base64Error } from "../../codec/error.js";
import { checkCount, checkOptions } from "../../codec/options.js";

export interface PemOptions {
  /** Only blocks with exactly this label count, such as `"CERTIFICATE"`. */
  label?: string | undefined;
  /** Which of the blocks that count, from 0. Without it there must be only one. */
  index?: number | undefined;
}

const MOST_LABELS_NAMED = 5;

/** Pairs BEGIN and END lines, and says which block is the one to decode. */
export class BlockChooser {
  /** The label of the block that has begun and not ended. */
  openLabel: string | undefined;
  readonly #label: string | undefined;
  readonly #index: number | undefined;
  readonly #labelsSeen = new Set<string>();
  #matches = 0;

  constructor(options: PemOptions) {
    checkOptions(options);
    const { label, index } = options;
    if (label !== undefined && typeof label !== "string") {
      throw new TypeError('label must be a string, such as "CERTIFICATE"');
    }
    this.#label = label;
    this.#index = index === undefined ? undefined : checkCount("index", index);
  }

  get #hasChosen(): boolean {
    return this.#matches > (this.#index ?? 0);
  }

  /** Returns whether this is the block to decode. */
  begin(label: string, offset: number): boolean {
    if (this.openLabel !== undefined) throw this.missingEnd(offset);
    this.openLabel = label;
    if (this.#labelsSeen.size < MOST_LABELS_NAMED) this.#labelsSeen.add(label);
    if (!this.#counts(label)) return false;
    if (this.#index === undefined && this.#hasChosen) {
      const advice = `Choose one with label or index. ${this.#listLabels()}`;
      throw envelopeError("A second PEM block matches", offset, advice);
    }
    return this.#matches++ === (this.#index ?? 0);
  }

  end(label: string, offset: number): void {
    const { openLabel } = this;
    this.openLabel = undefined;
    if (label === openLabel) return;
    const problem = `END line for ${JSON.stringify(label)}`;
    if (openLabel !== undefined) {
      throw envelopeError(problem, offset, `The block began as ${JSON.stringify(openLabel)}`);
    }
    // A block whose BEGIN line went unseen would shift the choice to another.
    if (this.#counts(label) && !this.#hasChosen) {
      throw envelopeError(
        problem,
        offset,
        "Its BEGIN line is missing, damaged, or not first on its line",
      );
    }
  }

  /** Checks an input that ends at `offset`. A NUL in it hints at why nothing was found. */
  finish(offset: number, hasNul: boolean): void {
    if (this.openLabel !== undefined) throw this.missingEnd(offset);
    if (this.#hasChosen) return;
    if (this.#labelsSeen.size === 0) {
      const advice = hasNul
        ? `${adviceFor("\0")}. If it is binary, it needs no decoding`
        : "A BEGIN line must be first on its line. For base64 without one, use Base64DecoderStream";
      throw envelopeError("Input ends with no BEGIN line", offset, advice);
    }
    const label = this.#label === undefined ? "" : ` labelled ${JSON.stringify(this.#label)}`;
    const problem = `Input ends with ${this.#matches} PEM blocks${label}`;
    const advice =
      this.#matches > 0 ? `There is no index ${this.#index}: it counts from 0` : this.#listLabels();
    throw envelopeError(problem, offset, advice);
  }

  missingEnd(offset: number): Base64Error {
    const problem = `Expected the END line for ${JSON.stringify(this.openLabel)}`;
    return envelopeError(problem, offset, "The block may be cut short, or that line damaged");
  }

  #counts(label: string): boolean {
    return this.#label === undefined || label === this.#label;
  }

  #listLabels(): string {
    return `The labels seen include ${JSON.stringify([...this.#labelsSeen])}`;
  }
}
