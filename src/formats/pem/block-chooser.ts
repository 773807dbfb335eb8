import { envelopeError } from "../../codec/decoding/causes.js";
import type { Base64Error } from "../../codec/error.js";
import { quoteLabel } from "./boundary.js";

const MOST_LABELS_NAMED = 5;

/** Why a text may seem to have no BEGIN line. */
const CLUES: readonly (readonly [string, string])[] = [
  ["BEGIN%20", "Undo percent escapes first, with decodeURIComponent"],
  ["-----BEGIN+", "Undo form encoding first, with URLSearchParams"],
  [
    "\0",
    "If this is UTF-16 with no byte-order mark, convert it to UTF-8. If it is binary, it needs no decoding",
  ],
  [
    "BEGIN",
    "That line may be damaged. It must be first on its line, with five dashes on each side",
  ],
];

/** Of the blocks that count: the one at an index, the only one, or all. */
type Choice = number | "only" | "all";

/** Pairs BEGIN and END lines, and says which blocks to decode. */
export class BlockChooser {
  /** The label of the block that has begun and not ended. */
  openLabel: string | undefined;
  readonly #label: string | undefined;
  readonly #choice: Choice;
  readonly #labelsSeen = new Set<string>();
  #matches = 0;
  #clue: string | undefined;

  constructor(label: string | undefined, choice: Choice) {
    if (label !== undefined && typeof label !== "string") {
      throw new TypeError('label must be a string, such as "CERTIFICATE"');
    }
    this.#label = label;
    this.#choice = choice;
  }

  get #index(): number {
    return typeof this.#choice === "number" ? this.#choice : 0;
  }

  get #hasChosen(): boolean {
    return this.#matches > this.#index;
  }

  lookForClues(text: string): void {
    if (this.#labelsSeen.size === 0)
      this.#clue ??= CLUES.find(([sign]) => text.includes(sign))?.[1];
  }

  /** Returns whether this is a block to decode. */
  begin(label: string, offset: number): boolean {
    if (this.openLabel !== undefined) throw this.missingEnd(offset);
    this.openLabel = label;
    if (this.#labelsSeen.size < MOST_LABELS_NAMED) this.#labelsSeen.add(label);
    if (!this.#counts(label)) return false;
    if (this.#choice === "only" && this.#hasChosen) {
      const advice = `Choose one with label or index, or get all from decodePem. ${this.#listLabels()}`;
      throw envelopeError("A second PEM block matches", offset, advice);
    }
    return this.#matches++ === this.#index || this.#choice === "all";
  }

  end(label: string, offset: number): void {
    const { openLabel } = this;
    this.openLabel = undefined;
    if (label === openLabel) return;
    const problem = `END line for ${quoteLabel(label)}`;
    if (openLabel !== undefined) {
      throw envelopeError(problem, offset, `The block began as ${quoteLabel(openLabel)}`);
    }
    // A block whose BEGIN line went unseen would be lost, or shift the choice to another.
    if (this.#counts(label) && (!this.#hasChosen || this.#choice === "all")) {
      throw envelopeError(
        problem,
        offset,
        "Its BEGIN line is missing, damaged, or not first on its line",
      );
    }
  }

  /** Checks an input that ends at `offset`. */
  finish(offset: number): void {
    if (this.openLabel !== undefined) throw this.missingEnd(offset);
    if (this.#hasChosen) return;
    if (this.#labelsSeen.size === 0) {
      const advice = this.#clue ?? "For base64 and nothing else, use Base64DecoderStream";
      throw envelopeError("Input ends with no BEGIN line", offset, advice);
    }
    const label = this.#label === undefined ? "" : ` labelled ${JSON.stringify(this.#label)}`;
    const problem = `Input ends with ${this.#matches} PEM blocks${label}`;
    const advice =
      this.#matches > 0 ? `There is no index ${this.#index}: it counts from 0` : this.#listLabels();
    throw envelopeError(problem, offset, advice);
  }

  missingEnd(offset: number): Base64Error {
    const problem = `Expected the END line for ${quoteLabel(this.openLabel ?? "")}`;
    return envelopeError(problem, offset, "The block may be cut short, or that line damaged");
  }

  #counts(label: string): boolean {
    return this.#label === undefined || label === this.#label;
  }

  #listLabels(): string {
    return `The labels seen include [${Array.from(this.#labelsSeen, quoteLabel)}]`;
  }
}
