/** Runs each check in turn, and gives its failure or `null`. */
export async function runChecks(checks, ...given) {
  const failures = {};
  for (const [name, check] of Object.entries(checks)) {
    let timer;
    const hang = new Promise((resolve) => {
      timer = setTimeout(() => resolve("The check hung"), 60_000);
    });
    const outcome = check(...given).then(
      () => null,
      (error) => `${error}\n${error?.cause}\n${error?.stack}`,
    );
    failures[name] = await Promise.race([outcome, hang]);
    clearTimeout(timer);
  }
  return failures;
}
