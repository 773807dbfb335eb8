// Sends one file. An abort cannot call back bytes that have left, and a browser may send a POST twice.
// So the upload makes only a draft, and nothing is listed until the page has confirmed that.
import { jsonBody } from "base64-web-streams/json";
import { checked, UNREACHABLE } from "./shared.js";

/** An error in a visitor's words. `isFinal` means that a retry cannot work. */
const failure = (message, isFinal = false) => Object.assign(new Error(message), { isFinal });

/** Resolves with the draft's id. `show(step, fraction)` gets the progress. */
export async function sendDraft(file, signal, show) {
  const onUploadProgress = ({ loaded, total }) => show("Step 2 of 2: sending", loaded / total);
  function onProgress({ loaded, total }) {
    if (loaded < total) show("Step 1 of 2: encoding", loaded / total);
    else onUploadProgress({ loaded: 0, total: 1 });
  }
  try {
    // The file becomes base64 here, a piece at a time.
    const body = jsonBody({ name: file.name, content: file }, { onProgress });
    const response = await body.send("/drafts", { signal, onUploadProgress });
    return (await (await checked(response)).json()).id;
  } catch (error) {
    throw explained(error);
  }
}

function explained(error) {
  if (error.name === "NotReadableError" || error.name === "NotFoundError") {
    return failure("The file was changed or moved after you chose it. Choose it again.", true);
  }
  if (error.status === 413) return failure("The file is too large for this server.", true);
  if (!error.status && !error.cause) return failure(UNREACHABLE);
  return failure(error.message, error.status === 400);
}
