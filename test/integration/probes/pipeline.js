import { Readable, Writable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { Base64DecoderStream, streamOf } from "base64-web-streams";
import { repeat, settle } from "../../support/streams.js";

const FORMS = [
  (source, decoder) => [source, decoder],
  (source, decoder) => [streamOf(source).pipeThrough(decoder)],
];

/** Bad input with several writes queued, which ends a Node 20 process through `Duplex.fromWeb`. */
export default async function decodeBadInput() {
  const offsets = [];
  for (const before of [0, 1, 2, 50]) {
    for (const form of FORMS) {
      const texts = [...repeat("QUJD", before), "!", ...repeat("QUJD", 50)];
      const source = Readable.from(texts.map((text) => Buffer.from(text)));
      const slow = new Writable({ highWaterMark: 1, write: (_, __, done) => setTimeout(done) });
      const piping = pipeline(...form(source, new Base64DecoderStream()), slow);
      offsets.push(await piping.catch(({ offset }) => offset));
    }
  }
  await settle(50);
  return offsets;
}
