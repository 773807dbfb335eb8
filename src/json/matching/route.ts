import { ANY, type Pattern, type Segment } from "../pointer.js";

/**
 * The patterns that lead to or through one place, sorted in advance by the key that they take next.
 */
export class Route {
  /** The first that ends here. */
  readonly pattern: Pattern | undefined;
  readonly leadsIntoArray: boolean;
  readonly #keys: readonly string[];
  readonly #byKey: readonly Route[];
  readonly #byAnyKey: Route | undefined;

  constructor(patterns: readonly Pattern[], depth = 0) {
    const next = new Set(patterns.map(({ segments }) => segments[depth]));
    const through = (key: Segment): Route =>
      new Route(
        patterns.filter(({ segments }) => segments[depth] === ANY || segments[depth] === key),
        depth + 1,
      );
    this.pattern = patterns.find(({ segments }) => segments.length === depth);
    this.#keys = [...next].filter((key) => typeof key === "string");
    this.#byKey = this.#keys.map(through);
    this.#byAnyKey = next.has(ANY) ? through(ANY) : undefined;
    this.leadsIntoArray = next.has(ANY) || this.#keys.some((key) => /^\d+$/.test(key));
  }

  /**
   * Lengths rule most keys out. A `Map`, or in JavaScriptCore even `===`, would copy them first.
   */
  through(key: string): Route | undefined {
    for (let index = 0; index < this.#keys.length; index++) {
      const known = this.#keys[index];
      if (known.length === key.length && known === key) return this.#byKey[index];
    }
    return this.#byAnyKey;
  }
}
