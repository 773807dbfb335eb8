/** For a promise whose failure is reported elsewhere, or does not matter. */
export function ignore(): void {}
