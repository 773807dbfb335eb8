// One file's row: its progress and its buttons. The row goes when the file is stored.
import { ask, rowFrom, sizeText } from "./shared.js";
import { showStoredFiles } from "./stored-list.js";
import { sendDraft } from "./upload.js";

/** Uploads run one at a time, so that the browser stores only one body. */
let queue = Promise.resolve();

/** With `problem`, the file is refused for that reason, and is never sent. */
export function addUploadRow(file, problem) {
  const row = rowFrom("#upload-row");
  const [name, cancel, progress, amount, status, actions] = row.children;
  const [retry, dismiss] = actions.children;
  name.textContent = file.name;
  progress.setAttribute("aria-label", `Progress of ${file.name}`);
  for (const button of [cancel, retry, dismiss]) {
    button.setAttribute("aria-label", `${button.textContent} ${file.name}`);
  }
  document.querySelector("#uploads").append(row);

  /** `state` is "running", "confirming", "cancelled" or "failed". `again` is what Retry does. */
  function showState(state, text, again) {
    // A hidden button would lose the keyboard's place.
    if (row.contains(document.activeElement)) row.focus({ preventScroll: true });
    row.className = state;
    status.textContent = text;
    cancel.hidden = progress.hidden = amount.hidden = state !== "running";
    actions.hidden = state === "running" || state === "confirming";
    Object.assign(retry, { hidden: !again, onclick: again });
    // A drop works anywhere on the page, so this row may be out of sight.
    if (state === "failed") row.scrollIntoView({ block: "nearest" });
  }

  function showProgress(step, fraction) {
    if (row.className !== "running") return;
    // A screen reader announces every change of the status.
    if (status.textContent !== step) status.textContent = step;
    progress.value = fraction;
    const part = sizeText(Math.floor(fraction * file.size));
    amount.textContent = `${part} of ${sizeText(file.size)} (${Math.floor(fraction * 100)}%)`;
  }

  function remove() {
    const picker = document.querySelector("input");
    if (row.contains(document.activeElement)) picker.focus({ preventScroll: true });
    row.remove();
  }

  /** A confirmation with no answer may have arrived, so Retry repeats it, and not the upload. */
  async function confirmDraft(id) {
    showState("confirming", "Storing");
    try {
      await ask(`/files/${id}`, "PUT");
      remove();
      showStoredFiles(`Stored "${file.name}".`);
    } catch ({ status, message }) {
      if (status === 404) return showState("failed", `Failed: ${message}`, start);
      const text = `Not confirmed: ${message} The file may be stored.`;
      showState("failed", text, () => confirmDraft(id));
    }
  }

  function start() {
    const aborter = new AbortController();
    showState("running", "Waiting");
    showProgress("Waiting", 0);
    cancel.onclick = () => {
      aborter.abort();
      showState("cancelled", "Cancelled", start);
    };
    queue = queue.then(async () => {
      try {
        const id = await sendDraft(file, aborter.signal, showProgress);
        if (!aborter.signal.aborted) confirmDraft(id);
      } catch ({ message, isFinal }) {
        if (!aborter.signal.aborted) showState("failed", `Failed: ${message}`, !isFinal && start);
      }
    });
  }

  dismiss.onclick = remove;
  if (problem) showState("failed", `Not sent: ${problem}`);
  else start();
}
