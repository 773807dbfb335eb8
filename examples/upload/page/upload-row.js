// One file's row: its progress and its buttons. The row goes when the file is stored.
import { rowFrom, sizeText } from "./shared.js";
import { showStoredFiles } from "./stored-list.js";
import { upload } from "./upload.js";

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

  /** `state` is "running", "cancelling", "cancelled" or "failed". */
  function showState(state, text, canRetry = true) {
    // A hidden button would lose the keyboard's place.
    if (row.contains(document.activeElement)) row.focus({ preventScroll: true });
    row.className = state;
    status.textContent = text;
    cancel.hidden = progress.hidden = amount.hidden = state !== "running";
    actions.hidden = state === "running" || state === "cancelling";
    retry.hidden = !canRetry;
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

  async function run(cancelled) {
    try {
      if (!(await upload(file, cancelled, showProgress)))
        return showState("cancelled", "Cancelled");
      remove();
      showStoredFiles(`Stored "${file.name}"${cancelled.aborted ? ", too late to cancel" : ""}.`);
    } catch (error) {
      showState("failed", `Failed: ${error.message}`, !error.isFinal);
      showStoredFiles();
    }
  }

  function start() {
    const aborter = new AbortController();
    let running;
    showState("running", "Waiting");
    showProgress("Waiting", 0);
    const cancelling = new Promise((resolve) => (cancel.onclick = resolve)).then(() => {
      aborter.abort();
      if (running) showState("cancelling", "Cancelling");
      else showState("cancelled", "Cancelled");
    });
    queue = queue.then(() => {
      if (!aborter.signal.aborted) running = run(aborter.signal);
      // The next file need not wait for a cancel to be confirmed.
      return Promise.race([running, cancelling]);
    });
  }

  retry.onclick = start;
  dismiss.onclick = remove;
  if (problem) showState("failed", `Not sent: ${problem}`, false);
  else start();
}
