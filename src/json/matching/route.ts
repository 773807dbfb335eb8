import { ANY, type Pattern, type Segment } from "../pointer.js";

/** A node in a tree of the pointers. `/a/b` and `/a/c` share the node for `/a`. */
export class Route {
  /** The first pointer that ends at this node. */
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
   * The node below this key. Comparing lengths first rules out most keys cheaply. A key is a slice
   * of the input, which a `Map` would copy. In JavaScriptCore, even `===` would.
   */
  through(key: string): Route | undefined {
    for (let index = 0; index < this.#keys.length; index++) {
      const known = this.#keys[index];
      if (known.length === key.length && known === key) return this.#byKey[index];
    }
    return this.#byAnyKey;
  }
}
