// Reads `{ "name": "…", "content": "<base64>" }`, with its members in any order, into a store.
import { Base64Error } from "base64-web-streams";
import { JsonError, parseJson } from "base64-web-streams/json";
import { Refusal } from "./refusal.js";

const LONGEST_NAME = 255;

export async function receive(body, store, maxFileBytes) {
  // The id is the file's key. The sender's name is only ever data.
  const id = crypto.randomUUID();
  const draft = await store.begin(id);
  let writing;
  try {
    // The base64 is decoded here. The handler gets the bytes while they arrive.
    const document = await parseJson(
      body,
      { "/content": (bytes) => (writing = draft.write(bytes)) },
      { required: ["/content"], maxFieldBytes: maxFileBytes, maxDocumentBytes: 10_000 },
    );
    // Only now is the whole document known to be valid.
    const file = { id, name: checkName(document.name), size: await writing, time: Date.now() };
    await draft.commit(file);
    return file;
  } catch (error) {
    // The parse fails at once, so a write may still be under way.
    await Promise.allSettled([writing]);
    await draft.discard().catch((cause) => console.error(`Could not discard ${id}: ${cause}`));
    throw asRefusal(error);
  }
}

function checkName(name) {
  if (typeof name === "string" && name && name.length <= LONGEST_NAME && name.isWellFormed()) {
    return name;
  }
  throw new Refusal(400, `name must be text of 1 to ${LONGEST_NAME} characters`);
}

function asRefusal(error) {
  if (!(error instanceof JsonError || error instanceof Base64Error)) return error;
  return new Refusal(error.code === "LIMIT_EXCEEDED" ? 413 : 400, error.message);
}
