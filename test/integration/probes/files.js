import { createReadStream, openAsBlob } from "node:fs";
import { jsonBody } from "base64-web-streams/json";
import { settle } from "../../support/streams.js";

export default async function send({ path, missing }) {
  const bunFiles = (name) => (globalThis.Bun ? [Bun.file(name)] : []);
  const textOf = async (source) => {
    const body = jsonBody([source]);
    // A missing file's stream fails before anybody reads it.
    await settle(50);
    return (await body.blob()).text();
  };
  const present = [createReadStream(path), await openAsBlob(path), ...bunFiles(path)];
  const sent = await Promise.all(present.map(textOf));
  const absent = [createReadStream(missing), ...bunFiles(missing)];
  const errors = await Promise.all(
    absent.map((source) => textOf(source).catch(({ code }) => code)),
  );
  return { sent, errors };
}
