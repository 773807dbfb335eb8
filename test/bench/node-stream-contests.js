// The contests for runtimes that have Node's streams, which the packages on npm are built on.
import { Duplex, Readable, Writable } from "node:stream";
import { pipeline } from "node:stream/promises";
import hapi from "@hapi/b64";
import base64Stream from "base64-stream";
import { Base64DecoderStream, Base64EncoderStream } from "base64-web-streams";
import libbase64 from "libbase64";
import { piping } from "./contestants.js";
import { runContests } from "./contests.js";
import { workload } from "./workloads.js";

const ENCODERS = {
  "base64-stream": () => new base64Stream.Base64Encode(),
  "@hapi/b64": () => new hapi.Encoder(),
  libbase64: () => new libbase64.Encoder({ lineLength: false }),
};
const DECODERS = {
  "base64-stream": () => new base64Stream.Base64Decode(),
  "@hapi/b64": () => new hapi.Decoder(),
  libbase64: () => new libbase64.Decoder(),
};

function asNodeStream({ chunks, size }, expected, create) {
  const convert = (passes, visit) => {
    const copies = (function* () {
      for (let pass = 0; pass < passes; pass++)
        for (const chunk of chunks) yield Buffer.from(chunk);
    })();
    const write = (chunk, _, done) => {
      visit(chunk);
      done();
    };
    return pipeline(
      Readable.from(copies, { objectMode: false }),
      create(),
      new Writable({ write }),
    );
  };
  return {
    size,
    expected,
    run: (passes) => convert(passes, () => {}),
    async output() {
      const output = [];
      await convert(1, (chunk) => output.push(chunk));
      return output;
    },
  };
}

function contest(input, expected, Ours, rivals) {
  const contestants = { ours: piping(input, expected, () => new Ours()) };
  for (const [name, create] of Object.entries(rivals)) {
    contestants[name] = { ...piping(input, expected, () => Duplex.toWeb(create())), isRival: true };
    contestants[`${name} (Node)`] = { ...asNodeStream(input, expected, create), isRival: true };
  }
  return contestants;
}

const CONTESTS = {
  "encode against npm"() {
    const { bytes, text, ragged } = workload(65_536);
    return contest(ragged(bytes), text, Base64EncoderStream, ENCODERS);
  },
  "decode against npm"() {
    const { bytes, text, ragged } = workload(65_536);
    return contest(ragged(text), bytes, Base64DecoderStream, DECODERS);
  },
};

export default (settings) => runContests(CONTESTS, settings);
