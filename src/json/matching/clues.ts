import { ANY, escapeKey, type Pattern, quotePointer } from "../pointer.js";
import { OPEN_BRACKET, QUOTE } from "../syntax/characters.js";

const MOST_KEYS_NAMED = 5;
/** Comparing every key with every pointer would take quadratic time. */
const MOST_POINTERS_COMPARED = 32;
export const LONGEST_KEY_NAMED = 40;

const WILDCARD_READERS = "use JsonSequenceDecoderStream or parseJson";
const ONE_STRING =
  "The document is one string, and may be JSON inside JSON: call JSON.parse on it first, or have " +
  'the sender stringify only once. If the string is the base64 itself, use the pointer ""';

/** Collects hints that may explain why a search found nothing. */
export class Clues {
  /** The code of the last document's first character. */
  opening: number | undefined;
  readonly #patterns: readonly Pattern[];
  readonly #topKeys = new Set<string>();
  /** A key such as `image/png`, if a pointer contains it without the escape `~1`. */
  #unescapedKey: string | undefined;

  constructor(patterns: readonly Pattern[]) {
    this.#patterns = patterns.slice(0, MOST_POINTERS_COMPARED);
  }

  noteKey(key: string, depth: number): void {
    if (depth === 1 && this.#topKeys.size < MOST_KEYS_NAMED) {
      this.#topKeys.add(key.slice(0, LONGEST_KEY_NAMED));
    }
    const spellsOut = ({ pointer }: Pattern): boolean => `${pointer}/`.includes(`/${key}/`);
    if (key.includes("/") && this.#patterns.some(spellsOut)) this.#unescapedKey = key;
  }

  advice(required: readonly Pattern[], hasWildcards: boolean): string {
    if (this.opening === QUOTE) return ONE_STRING;
    if (this.#unescapedKey) {
      const example = quotePointer(`/${escapeKey(this.#unescapedKey)}`);
      return `Within a key, write "/" as "~1", as in ${example}`;
    }
    if (required.some(({ segments }) => segments.includes("*"))) {
      return `Here "*" is an ordinary key. To match any key, ${WILDCARD_READERS}`;
    }
    const [{ pointer, segments }] = required;
    if (this.opening === OPEN_BRACKET && segments[0] !== ANY && !/^\d+$/.test(segments[0])) {
      const reader = hasWildcards ? "" : `, and ${WILDCARD_READERS}`;
      return `The document is an array. Put "/*" in front, as in ${quotePointer(`/*${pointer}`)}${reader}`;
    }
    const keys = [...this.#topKeys];
    const named = keys.length > 0 ? `. Its first keys are ${JSON.stringify(keys)}` : "";
    return `The document may be an API's error object, or the pointer may be wrong${named}`;
  }
}
