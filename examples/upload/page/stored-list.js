// The list of what the server has stored.
import { ask, rowFrom, sizeText } from "./shared.js";

const list = document.querySelector("#stored");
const status = document.querySelector("#stored-status");

/** The server's limit. Until the list has loaded, the server alone checks it. */
export let maxFileBytes = Infinity;

let latestRequest;

/** `notice` says what has just happened. It is shown even if the list cannot be loaded. */
export async function showStoredFiles(notice = "") {
  const request = ask("/files", "GET");
  latestRequest = request;
  if (notice) status.textContent = notice;
  try {
    const response = await request;
    const files = await response.json();
    if (request !== latestRequest) return;
    maxFileBytes = Number(response.headers.get("Max-File-Bytes"));
    document.querySelector("#limit").textContent = `Up to ${sizeText(maxFileBytes)} each`;
    showRows(files);
    if (!notice) status.textContent = files.length === 0 ? "Nothing is stored yet." : "";
  } catch (error) {
    if (request !== latestRequest) return;
    status.textContent = `${notice} The list could not be loaded. ${error.message}`.trim();
  }
}

/** A row that stays is not touched, so that it keeps the keyboard's focus. */
function showRows(files) {
  const ids = new Set(files.map(({ id }) => id));
  for (const row of [...list.children]) if (!ids.has(row.id)) removeRow(row);
  for (const file of files) if (!document.getElementById(file.id)) list.append(rowFor(file));
}

function removeRow(row) {
  if (row.contains(document.activeElement)) {
    const neighbour = (row.nextElementSibling ?? row.previousElementSibling)?.querySelector("a");
    (neighbour ?? document.querySelector("#stored-heading")).focus({ preventScroll: true });
  }
  row.remove();
}

function rowFor({ id, name, size }) {
  const row = rowFrom("#stored-row");
  const [link, button, amount] = row.children;
  row.id = id;
  link.textContent = link.download = name;
  link.href = `/files/${id}`;
  amount.textContent = sizeText(size);
  button.setAttribute("aria-label", `Delete ${name}`);

  function showFailure(action, error) {
    if (error.status === 404) showStoredFiles(`"${name}" is gone. It was deleted somewhere else.`);
    else status.textContent = `Could not ${action} "${name}". ${error.message}`;
  }

  // A download that fails tells the page nothing, so ask first whether the file is still there.
  link.onclick = (event) => {
    event.preventDefault();
    ask(link.href, "HEAD")
      // The answer to HEAD has no body, so GET must bring the reason for a refusal.
      .catch((error) => (error.status ? ask(link.href, "GET") : Promise.reject(error)))
      .then(() => link.cloneNode().click())
      .catch((error) => showFailure("download", error));
  };
  button.onclick = () => {
    if (!confirm(`Delete "${name}"?`)) return;
    ask(link.href, "DELETE").then(
      () => showStoredFiles(`Deleted "${name}".`),
      (error) => showFailure("delete", error),
    );
  };
  return row;
}
