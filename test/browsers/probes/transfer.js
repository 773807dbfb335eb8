import { DataUrlDecoderStream } from "base64-web-streams/data-url";

/** Hands a decoder to a Web Worker, which pipes a URL through it. */
export default async function transfer({ url }) {
  const code = `onmessage = ({ data: [url, decoder] }) =>
    new Response(new Blob([url]).stream().pipeThrough(decoder)).text().then(postMessage, () => postMessage("failed"))`;
  const worker = new Worker(URL.createObjectURL(new Blob([code])));
  const decoder = new DataUrlDecoderStream();
  worker.postMessage([url, decoder], [decoder]);
  const { data } = await new Promise((resolve) => worker.addEventListener("message", resolve));
  return [data, await decoder.mediaType.catch(({ code }) => code)];
}
