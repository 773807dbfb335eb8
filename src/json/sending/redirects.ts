// A stream cannot be sent a second time, and a POST that a redirect turns into a GET would pass for
// an upload. So a redirect is an error. `XMLHttpRequest`, which a browser needs for progress, has
// followed it by then, even to another origin.

export function isRedirect({ type, status }: Response): boolean {
  return type === "opaqueredirect" || [301, 302, 303, 307, 308].includes(status);
}

export function redirectRefused(advice: string): TypeError {
  return new TypeError(
    `The server answered with a redirect, which an upload does not follow. ${advice}`,
  );
}

/** `XMLHttpRequest` tells of a redirect only afterwards. */
export function redirectFollowed(advice: string): TypeError {
  const problem = "The server answered with a redirect, and the browser followed it";
  return new TypeError(
    `${problem}. The upload may have arrived, so check before you retry. ${advice}`,
  );
}
