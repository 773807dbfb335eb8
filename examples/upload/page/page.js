// Takes the files that are picked or dropped.
import { sizeText } from "./shared.js";
import { maxFileBytes, showStoredFiles } from "./stored-list.js";
import { addUploadRow } from "./upload-row.js";

showStoredFiles();

// Another tab may have changed the files while this page was hidden, or in the browser's history.
document.addEventListener("visibilitychange", () => document.hidden || showStoredFiles());

addEventListener("beforeunload", (event) => {
  if (document.querySelector(".running, .confirming")) event.preventDefault();
});

// After the first click of a double-click, another button may have moved under the pointer.
const ignoreSecondClick = (event) => {
  if (event.detail < 2 || !event.target.closest("li")) return;
  event.preventDefault();
  event.stopPropagation();
};
addEventListener("click", ignoreSecondClick, { capture: true });

function add(file, isFolder = false) {
  const tooLarge = `The file is too large. The limit is ${sizeText(maxFileBytes)}.`;
  if (isFolder) addUploadRow(file, "This is a folder. Open it, and drop its files.");
  else addUploadRow(file, file.size > maxFileBytes ? tooLarge : undefined);
}

const picker = document.querySelector("input");
picker.addEventListener("change", () => {
  for (const file of picker.files) add(file);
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
  for (const item of event.dataTransfer.items) {
    if (item.kind === "file") add(item.getAsFile(), item.webkitGetAsEntry()?.isDirectory);
  }
});
