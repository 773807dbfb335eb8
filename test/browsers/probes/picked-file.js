// Reads or uploads a picked file, and has it changed on disk before that or along the way.
import { streamOf } from "base64-web-streams";
import { jsonBody } from "base64-web-streams/json";
import { readAll } from "../../support/streams.js";

/** The request is synchronous, because nothing awaits `onProgress`. */
function changeNow(url) {
  const request = new XMLHttpRequest();
  request.open("POST", url, false);
  request.send();
}

const WAYS = {
  streamOf: async (file, options, url) =>
    fetch(url, { method: "POST", body: await readAll(streamOf(file, options)) }),
  send: (file, options, url) => jsonBody(file, options).send(url),
  "send with progress": (file, options, url) =>
    jsonBody(file, options).send(url, { onUploadProgress() {} }),
};

export function upload([file], { way, when, changeUrl, url }) {
  // Firefox asks for the size only when a page does.
  if (!file.size) throw new Error("The file is empty");
  if (when === "before") changeNow(changeUrl);
  let reads = 0;
  const onProgress = () => when === "during" && reads++ === 0 && changeNow(changeUrl);
  return WAYS[way](file, { onProgress }, url).then(
    () => "sent",
    (error) => error.name,
  );
}

export const uploadAll = async (files, url) => (await jsonBody(files).send(url)).status;
