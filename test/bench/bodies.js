import { createHash } from "node:crypto";
import { randomBytes } from "../support/data.js";

const hashOf = (body) => createHash("sha256").update(body).digest("hex");

export async function digestOf(chunks) {
  const hash = createHash("sha256");
  for await (const chunk of chunks) hash.update(chunk);
  return hash.digest("hex");
}

/** One random file in each form that a benchmark sends or expects, and the SHA-256 of each. */
export function bodiesOf(size) {
  const bytes = Buffer.from(randomBytes(size));
  const text = bytes.toString("base64");
  const bodies = {
    bytes,
    text: Buffer.from(text),
    lines: Buffer.from(text.replace(/.{76}(?!$)/g, "$&\r\n")),
    json: Buffer.from(`{"a":"${text}"}`),
  };
  const digests = Object.entries(bodies).map(([name, body]) => [name, hashOf(body)]);
  return { bodies, digests: Object.fromEntries(digests) };
}
