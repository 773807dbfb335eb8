// Checks on what a caller passes.

import { hasMethod } from "./shapes.js";

/** Without this, `encode(data, "base64url")` would quietly use the defaults. */
export function checkOptions(options: object): void {
  if (Object(options) !== options) throw new TypeError("options must be an object");
}

/** The type checker refuses a list that lacks one of the options. */
export function namesOf<Options>(all: Record<keyof Options, true>): readonly (keyof Options)[] {
  return Object.keys(all) as (keyof Options)[];
}

/** Reads each of these options once. Unlike a spread, it sees inherited ones too. */
export function pickOptions<Options extends object>(
  options: Options,
  names: readonly (keyof Options)[],
): Options {
  checkOptions(options);
  return Object.fromEntries(names.map((name) => [name, options[name]])) as Options;
}

/**
 * Returns the option's value, or the first of `allowed` when it has none. `otherwise` ends the
 * message, for an option that also takes values which are not in the list.
 */
export function choose<const Value>(
  name: string,
  value: Value | undefined,
  allowed: readonly Value[],
  otherwise = "",
): Value {
  if (value === undefined) return allowed[0];
  if (allowed.includes(value)) return value;
  throw new TypeError(`${name} must be one of ${JSON.stringify(allowed)}${otherwise}`);
}

export function checkCount(name: string, value: number): number {
  if (Number.isSafeInteger(value) && value >= 0) return value;
  throw new RangeError(`${name} must be an integer from 0 to 2^53 - 1`);
}

export function checkLimit(name: string, value: number): number {
  return value === Infinity ? value : checkCount(name, value);
}

export function checkCallback(name: string, value: unknown): void {
  if (value !== undefined && typeof value !== "function") {
    throw new TypeError(`${name} must be a function`);
  }
}

/** Wraps a user's predicate. An async one throws, because a promise would always count as true. */
export function checkPredicate<Given extends unknown[]>(
  name: string,
  predicate: ((...given: Given) => boolean) | undefined,
): ((...given: Given) => boolean) | undefined {
  checkCallback(name, predicate);
  if (!predicate) return undefined;
  return (...given: Given): boolean => {
    const verdict = predicate(...given);
    if (hasMethod(verdict, "then")) throw new TypeError(`${name} must not be async`);
    return Boolean(verdict);
  };
}
