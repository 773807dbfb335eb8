// RFC 9110, section 13.2.2.

const CONDITIONS = ["If-Match", "If-None-Match", "If-Unmodified-Since"];

/** Whether a write depends on what is stored. */
export const isConditional = ({ headers }) => CONDITIONS.some((name) => headers.has(name));

/** `stored` is an R2 object, or `null`. A weak tag passes only a weak comparison. */
function isListed(list, stored, comparison) {
  if (!stored) return false;
  const tags = list.match(/(W\/)?"[^"]*"/g) ?? [];
  const isWeakMatch = comparison === "weak" && tags.includes(`W/${stored.httpEtag}`);
  return list === "*" || tags.includes(stored.httpEtag) || isWeakMatch;
}

/** In whole seconds. `NaN`, which passes no comparison, if there is no object or no date. */
function secondsNewerThan(date, stored) {
  if (!stored || !/\d\d:\d\d:\d\d/.test(date)) return Number.NaN;
  // The oldest of HTTP's three formats names no zone.
  const time = Date.parse(`${date.replace(/ GMT$/, "")} GMT`);
  return Math.floor((stored.uploaded - time) / 1000);
}

/** The status that a failed precondition calls for, or `undefined` if the request may go ahead. */
export function refusalOf({ method, headers }, stored) {
  const hasChanged = headers.has("If-Match")
    ? !isListed(headers.get("If-Match"), stored, "strong")
    : secondsNewerThan(headers.get("If-Unmodified-Since"), stored) > 0;
  if (hasChanged) return 412;

  const isRead = method === "GET" || method === "HEAD";
  const isKnown = headers.has("If-None-Match")
    ? isListed(headers.get("If-None-Match"), stored, "weak")
    : isRead && secondsNewerThan(headers.get("If-Modified-Since"), stored) <= 0;
  if (isKnown) return isRead ? 304 : 412;
  return undefined;
}
