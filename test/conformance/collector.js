// vitest cannot run inside most of the runtimes, so there the cases are collected here and run by
// index.js. When vitest runs the suite itself, its config puts vitest in place of this file.

export const CASES = new Map();

export function test(name, { tags = [] }, body) {
  if (CASES.has(name)) throw new Error(`Two cases are named "${name}"`);
  CASES.set(name, { body, isLong: tags.includes("long") });
}
