export const UNREACHABLE = "The server cannot be reached. Check your connection, and try again.";

const UNITS = [
  ["GB", 1e9],
  ["MB", 1e6],
  ["kB", 1e3],
];

export function sizeText(bytes) {
  const [unit, size] = UNITS.find(([, least]) => bytes >= least) ?? [
    bytes === 1 ? "byte" : "bytes",
    1,
  ];
  return `${(bytes / size).toLocaleString("en", { maximumFractionDigits: 1 })} ${unit}`;
}

export const rowFrom = (template) =>
  document.querySelector(template).content.firstElementChild.cloneNode(true);

/** Throws the server's reason for a refusal, with its `status`. A proxy's error page has no reason. */
export async function checked(response) {
  if (response.ok) return response;
  const { status } = response;
  const { error } = await response.json().catch(() => ({}));
  throw Object.assign(new Error(`${error ?? `The server answered with status ${status}`}.`), {
    status,
  });
}

/** Like `fetch`, but it rejects on a refusal too, and always in a visitor's words. */
export const ask = (url, method) =>
  fetch(url, { method, cache: "no-store" }).then(checked, () =>
    Promise.reject(new Error(UNREACHABLE)),
  );
