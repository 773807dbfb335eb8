// Handlers that do their work, or only peek, on a reply that pauses at each position in turn.
import { parseJson } from "base64-web-streams/json";

const firstByte = async (stream) => (await stream.getReader().read()).value[0];

function put(url, body, length) {
  const init = { method: "PUT", duplex: "half", headers: { "Content-Length": length } };
  // A Worker takes a length only from its own kind of stream.
  const sized = globalThis.FixedLengthStream && body.pipeThrough(new FixedLengthStream(length));
  return fetch(url, { ...init, body: sized ?? body }).then(async (response) => {
    await response.arrayBuffer();
    return response.status;
  });
}

async function firstByteOfGzip(bytes) {
  const stream = bytes.pipeThrough(new DecompressionStream("gzip"));
  if (!stream[Symbol.asyncIterator]) return firstByte(stream);
  for await (const chunk of stream) return chunk[0];
}

export default async function run({ replies, api, size, lengths, canStream }) {
  const handlers = {
    tee: ["plain", (bytes) => firstByte(bytes.tee()[0])],
    pipeThrough: ["plain", (bytes) => firstByte(bytes.pipeThrough(new TransformStream()))],
    decompression: ["gzip", firstByteOfGzip],
    ...(canStream && {
      "sized PUT": ["plain", (bytes) => put(`${api}/stored`, bytes, size)],
      "early 409": ["plain", (bytes) => put(`${api}/early/409`, bytes, size)],
    }),
  };
  const outcomes = {};
  for (const [name, [kind, handle]] of Object.entries(handlers)) {
    const seen = new Set();
    for (let cut = 1; cut < lengths[kind]; cut++) {
      const { body } = await fetch(`${replies}/${kind}/${cut}`);
      seen.add(await parseJson(body, { "/f": handle }).then(({ f }) => f, String));
    }
    outcomes[name] = [...seen];
  }
  return outcomes;
}
