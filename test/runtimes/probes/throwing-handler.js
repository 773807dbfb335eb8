import { parseJson } from "base64-web-streams/json";

class QuotaError extends Error {}

async function refuse(bytes) {
  await bytes.getReader().read();
  // By now the parser is waiting for more of the body.
  await new Promise((resolve) => setTimeout(resolve, 20));
  throw new QuotaError();
}

export default {
  fetch: (request) =>
    parseJson(request.body, { "/a": refuse }).catch((error) =>
      Response.json(error instanceof QuotaError),
    ),
};
