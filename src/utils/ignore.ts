/** For a promise whose failure is reported elsewhere, or does not matter. */
export function ignore(): void {}

/** What `step` returns, or `undefined` if it throws. */
export function attempt<Result>(step: () => Result): Result | undefined {
  try {
    return step();
  } catch {
    return undefined;
  }
}

/** Starts a clean-up step at once. If it throws or rejects, the real outcome must still stand. */
export function quietly(step: () => unknown): void {
  (async (): Promise<unknown> => step())().catch(ignore);
}
