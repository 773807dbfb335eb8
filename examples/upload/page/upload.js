// Sends one file, and can take it back.
import { jsonBody } from "base64-web-streams/json";
import { ask, checked, UNREACHABLE } from "./shared.js";

/** A browser may hand this much to the network before its first report of progress. */
const FIRST_STEP = 1_000_000;

/** An error in a visitor's words. `isFinal` means that a retry cannot work. */
const failure = (message, isFinal = false) => Object.assign(new Error(message), { isFinal });

/**
 * Resolves with whether the file is stored, which after a cancel it is not. `show(step, fraction)`
 * gets the progress.
 */
export async function upload(file, cancelled, show) {
  // An abort cannot call back bytes that have left, and reports of progress come late. So near the
  // end, a cancel lets the upload finish, and then deletes the file.
  let isNearEnd = false;
  const aborter = new AbortController();
  cancelled.onabort = () => isNearEnd || aborter.abort();

  let sent = 0;
  function onUploadProgress({ loaded, total }) {
    isNearEnd ||= total - loaded <= Math.max(FIRST_STEP, 2 * (loaded - sent));
    sent = loaded;
    show("Step 2 of 2: sending", loaded / total);
  }
  function onProgress({ loaded, total }) {
    if (loaded < total) show("Step 1 of 2: encoding", loaded / total);
    else onUploadProgress({ loaded: 0, total: body.size });
  }

  // The file becomes base64 here, a piece at a time.
  const body = jsonBody({ name: file.name, content: file }, { onProgress });
  // An empty file has no progress to report.
  if (file.size === 0) onProgress({ loaded: 0, total: 0 });
  let id;
  try {
    const response = await body.send("/files", { signal: aborter.signal, onUploadProgress });
    ({ id } = await (await checked(response)).json());
  } catch (error) {
    if (aborter.signal.aborted) return false;
    throw explained(error, sent === body.size);
  }
  if (!cancelled.aborted) return true;
  return ask(`/files/${id}`, "DELETE").then(
    () => false,
    () => true,
  );
}

function explained(error, wasSent) {
  if (error.name === "NotReadableError" || error.name === "NotFoundError") {
    return failure("The file was changed or moved after you chose it. Choose it again.", true);
  }
  if (error.status === 413) return failure("The file is too large for this server.", true);
  if (error.status || error.cause) return error;
  const unsure = "The connection broke at the end. Look for the file in the list before you retry.";
  return failure(wasSent ? unsure : UNREACHABLE);
}
