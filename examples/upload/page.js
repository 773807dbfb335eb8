import { jsonBody } from "base64-web-streams/json";

const count = (number = 0) => number.toLocaleString("en");

/** `fetch(url, { method: "POST", body })` sends the same request, but cannot report progress. */
function post(url, body, { signal, onProgress }) {
  return new Promise((resolve, reject) => {
    signal.throwIfAborted();
    const request = new XMLHttpRequest();
    request.open("POST", url);
    request.responseType = "json";
    request.upload.onprogress = onProgress;
    request.onload = () =>
      request.status === 200
        ? resolve(request.response)
        : reject(new Error(request.response?.error ?? `The server answered ${request.status}`));
    request.onerror = () => reject(new Error("The server could not be reached"));
    request.onabort = () => reject(signal.reason);
    signal.addEventListener("abort", () => request.abort());
    request.send(body);
  });
}

/** Adds a row for the file, and returns the function that uploads it. */
function addRow(file) {
  const row = document.querySelector("#upload").content.firstElementChild.cloneNode(true);
  const [button, progress, status, amount] = row.querySelectorAll("button, progress, p");
  row.querySelector("h2").textContent = file.name;
  button.setAttribute("aria-label", `Cancel ${file.name}`);
  progress.setAttribute("aria-label", `Progress of ${file.name}`);
  document.querySelector("#uploads").append(row);

  const aborter = new AbortController();
  const { signal } = aborter;
  const finish = (outcome) => {
    status.textContent = outcome;
    button.hidden = progress.hidden = amount.hidden = true;
  };
  button.addEventListener("click", () => {
    aborter.abort();
    finish("Cancelled");
    picker.focus();
  });

  // Encoding fills the first half of the bar, and sending the second.
  const begin = (step, start, size) => {
    signal.throwIfAborted();
    status.textContent = step;
    const onProgress = ({ loaded, total }) => {
      const share = total ? loaded / total : 0;
      progress.value = start + share / 2;
      amount.textContent = `${count(loaded)} of ${count(total)} bytes (${Math.floor(share * 100)}%)`;
    };
    onProgress({ loaded: 0, total: size });
    return { signal, onProgress };
  };

  return async () => {
    try {
      const encoding = begin("Encoding", 0, file.size);
      const body = await jsonBody({ name: file.name, content: file }, encoding).blob();
      const { size, sha256 } = await post("/upload", body, begin("Sending", 0.5, body.size));
      row.querySelector(".size").textContent = `${count(size)} bytes`;
      row.querySelector(".hash").textContent = sha256;
      row.querySelector("dl").hidden = false;
      finish("Received");
    } catch (error) {
      if (signal.aborted) return;
      row.classList.add("failed");
      finish(`Failed: ${error.message}`);
    }
  };
}

// One at a time, so that the browser stores only one body.
let queue = Promise.resolve();
function enqueue(files) {
  for (const file of files) queue = queue.then(addRow(file));
}

const picker = document.querySelector("input");
picker.addEventListener("change", () => {
  enqueue(picker.files);
  picker.value = "";
});

// The whole page takes a drop, because a near miss would open the file instead.
const { classList } = document.querySelector("#drop-zone");
addEventListener("dragover", (event) => {
  event.preventDefault();
  classList.add("dragging");
});
addEventListener("dragleave", () => classList.remove("dragging"));
addEventListener("drop", (event) => {
  event.preventDefault();
  classList.remove("dragging");
  enqueue(event.dataTransfer.files);
});
