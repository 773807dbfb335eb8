// For each way to send: the credentials that fetch was given, and what came of a 401.
import { jsonBody, Uploads } from "base64-web-streams/json";

export default async function run({ api }) {
  const url = `${api}/status/401`;
  const original = globalThis.fetch;
  let given;
  const fetch = (target, init) => {
    given = init.credentials ?? target.credentials ?? "same-origin";
    return original(target, init);
  };
  globalThis.fetch = fetch;
  const uploads = new Uploads();
  const request = (init) =>
    new Request(url, { method: "POST", body: uploads.add("kiwi"), ...init });
  const ways = {
    "nothing stated": () => jsonBody(1).send(url),
    "a plain Request": () => uploads.fetch(request()),
    "stated in the options": () => jsonBody(1).send(url, { credentials: "same-origin" }),
    "stated on a Request": () => uploads.fetch(request({ credentials: "include" })),
    "an own fetch": () => jsonBody(1).send(url, { fetch }),
    "an own fetch, as the manual advises": () =>
      jsonBody(1).send(url, { fetch, credentials: "omit" }),
  };
  const outcomes = {};
  for (const [way, send] of Object.entries(ways)) {
    const outcome = await send().then(
      ({ status }) => status,
      ({ name, message, cause }) => [name, message, cause?.message],
    );
    outcomes[way] = [given, outcome];
  }
  return outcomes;
}
