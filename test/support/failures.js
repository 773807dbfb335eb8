// For checks that run where vitest cannot, and report back as JSON.

/** Runs a check, and describes its failure. Gives `null` if it passes in time. */
export async function failureOf(check, timeLimit) {
  let timer;
  const hang = new Promise((resolve) => {
    timer = setTimeout(() => resolve("The check hung"), timeLimit);
  });
  const outcome = (async () => check())().then(
    () => null,
    (error) => [error, error?.cause, error?.stack].filter(Boolean).join("\n") || "It failed",
  );
  return Promise.race([outcome, hang]).finally(() => clearTimeout(timer));
}

export async function runChecks(checks, ...given) {
  const failures = {};
  for (const [name, check] of Object.entries(checks)) {
    failures[name] = await failureOf(() => check(...given), 60_000);
  }
  return failures;
}
