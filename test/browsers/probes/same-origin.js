// Uploads by default to the page's own origin, which answers every path with the page.
import { jsonBody } from "base64-web-streams/json";

async function startServiceWorker() {
  const claimed = new Promise((resolve) => (navigator.serviceWorker.oncontrollerchange = resolve));
  await navigator.serviceWorker.register("/service-worker.js");
  await claimed;
}

/** The reports of progress. A report is live if it comes from an event of the upload. */
export default async function upload({ url = "/upload", init, hasServiceWorker }) {
  if (hasServiceWorker) await startServiceWorker();
  const reports = [];
  const onUploadProgress = (progress) =>
    reports.push({ ...progress, isLive: globalThis.event?.target instanceof XMLHttpRequestUpload });
  await jsonBody([new Blob(["kiwi"])]).send(url, { ...init, onUploadProgress });
  return reports;
}
