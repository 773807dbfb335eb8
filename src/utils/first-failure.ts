/** Remembers the first of several failures. Any value may be a reason, even `undefined`. */
export class FirstFailure {
  hasHappened = false;
  reason: unknown;

  /** Returns the first reason, which may not be this one. */
  note(reason: unknown): unknown {
    if (!this.hasHappened) this.reason = reason;
    this.hasHappened = true;
    return this.reason;
  }

  throwIfHappened(): void {
    if (this.hasHappened) throw this.reason;
  }

  /** Runs a step, unless something has failed already. */
  guard<Result>(step: () => Result): Result {
    this.throwIfHappened();
    try {
      return step();
    } catch (error) {
      throw this.note(error);
    }
  }
}
