// What only Node's own tools can show.
import { runInNewContext } from "node:vm";
import {
  Base64DecoderStream,
  Base64EncoderStream,
  decodeInto,
  encode,
  encodeInto,
} from "base64-web-streams";
import { jsonBody, parseJson } from "base64-web-streams/json";
import { expect, onTestFinished, test, vi } from "vitest";
import { fromUtf8 } from "../support/data.js";
import { callIn } from "../support/launchers/index.js";
import { runScript } from "../support/launchers/processes.js";
import { readAll, through } from "../support/streams.js";

const evaluate = (code, ...flags) =>
  runScript("node-oldest", [...flags, "--input-type=module", "--eval", code]);

test("buffers and views of another realm are accepted", async () => {
  const foreign = runInNewContext("new Uint8Array([98, 50, 115, 61])");
  for (const chunk of [foreign, foreign.buffer]) {
    expect(fromUtf8(await through([chunk], new Base64EncoderStream()))).toBe("YjJzPQ==");
    expect(fromUtf8(await through([chunk], new Base64DecoderStream()))).toBe("ok");
    expect(fromUtf8(await readAll(jsonBody([chunk]).stream()))).toBe('["YjJzPQ=="]');
  }
  expect(encodeInto("a", foreign)).toBe(4);
  expect(decodeInto("b2s=", foreign)).toBe(2);
  expect(fromUtf8(foreign)).toBe("ok==");
});

test("bytes beyond V8's longest string get an error that points to the stream", () => {
  expect(() => encode(new Uint8Array(400 * 2 ** 20))).toThrow(/Base64EncoderStream/);
});

test("a polyfill of fromBase64 that validates nothing changes no verdict", async () => {
  const { stdout } = await evaluate(`
    import { decode } from "base64-web-streams";
    Uint8Array.prototype.toBase64 = () => "";
    Uint8Array.fromBase64 = (text) => new Uint8Array(Buffer.from(text, "base64"));
    for (const text of ["Zg=A", "Zm9v====", "Z===", "Zg=", "Zm9vY"]) {
      try { decode(text); } catch (error) { console.log(error.offset); }
    }`);
  expect(stdout).toBe("3\n4\n1\n3\n5\n");
});

test("a mediaType that nobody awaits causes no unhandled rejection", async () => {
  const { stdout } = await evaluate(`
    import { DataUrlDecoderStream } from "base64-web-streams/data-url";
    const bytes = new Blob(["nonsense"]).stream().pipeThrough(new DataUrlDecoderStream());
    await bytes.getReader().read().catch((error) => console.log(error.code));`);
  expect(stdout).toBe("INVALID_ENVELOPE\n");
});

test("the readers get through far more than the heap holds", async () => {
  const { stdout } = await evaluate(
    String.raw`
    import { DataUrlDecoderStream } from "base64-web-streams/data-url";
    import { JsonFieldDecoderStream, parseJson } from "base64-web-streams/json";
    import { PemDecoderStream } from "base64-web-streams/pem";
    import { utf8 } from "./test/support/data.js";
    import { forEachChunk, repeat, streamOfChunks } from "./test/support/streams.js";

    // 64 MiB, in chunks that become new strings and end as the text does.
    const long = (text) => [...repeat(utf8(text.repeat(65536 / text.length)), 1024)];
    const count = async (stream) => {
      let total = 0;
      await forEachChunk(stream, (chunk) => (total += chunk.length));
      return total;
    };
    const report = async (reader, ...parts) => console.log(await count(streamOfChunks(parts.flat()).pipeThrough(reader)));

    const cutEscapes = [...repeat(utf8("n" + "x".repeat(65534) + "\\"), 1024)];
    await report(new JsonFieldDecoderStream("/a"), '{"', long("k"), '":"\\', cutEscapes, 'n","a":"', long("QUJD"), '"}');
    await report(new PemDecoderStream(), long("x"), "\n-----BEGIN A-----\n", long("QUJD"), "-----END A-----");
    const cutPercents = [...repeat(utf8("41" + "A".repeat(65535) + "%"), 1024)];
    await report(new DataUrlDecoderStream(), "data:;base64,%", cutPercents, "20");
    const field = utf8('"a name long enough to be a slice":0,"' + "k".repeat(20) + '":"' + "A".repeat(65536) + '"},{');
    const document = await parseJson(streamOfChunks(["[{", ...repeat(field, 1024), "}]"]), { ["/*/" + "k".repeat(20)]: count });
    console.log(document.length);`,
    "--max-old-space-size=32",
  );
  expect(stdout.split("\n")).toEqual(["50331648", "50331648", "50331648", "1025", ""]);
});

test.for([
  ["an array", '"[" + repeated(() => `""`) + "]"', "/*"],
  ["an object", '"{" + repeated((index) => JSON.stringify("key " + index) + `:""`) + "}"', "/*"],
  ["an array of objects", '"[" + repeated(() => `{"a":""}`) + "]"', "/*/a"],
])("500,000 empty fields in %s parse in a 128 MB heap", async ([, document, pointer]) => {
  const { stdout } = await evaluate(
    `import { parseJson } from "base64-web-streams/json";
     const repeated = (member) => Array.from({ length: 500000 }, (_, index) => member(index)).join();
     const isEmpty = async (bytes) => (await bytes.getReader().read()).done;
     const parsed = await parseJson(Buffer.from(${document}), { "${pointer}": isEmpty });
     console.log(Object.values(parsed).filter((value) => (value.a ?? value) === true).length);`,
    "--max-old-space-size=128",
  );
  expect(stdout).toBe("500000\n");
});

test.for([
  [
    "a key of 6 million slashes",
    `const parsed = await parseJson(utf8('{"' + "/".repeat(6e6) + '":""}'), { "/*": (_, pointer) => pointer.length });
     console.log(Object.values(parsed)[0]);`,
    "12000001",
  ],
  [
    "an event that is dense with objects",
    String.raw`await report([utf8('data: {"error":null,"a":"QUJD","b":"\\u00e9","c":[' + "{},".repeat(3e6) + "{}]}\n\n")]);`,
    "ABC",
  ],
  [
    "an error event of 5 million empty lines",
    String.raw`await report(["event: error\n", ...repeat(utf8("data:\n".repeat(10_000)), 500)]);`,
    "REMOTE_ERROR",
  ],
  ...['{"b":"', '{"'].map((opening) => [
    `20 MB after ${opening} in chunks of 4 bytes`,
    `async function* chunks() { yield '${opening}'; yield* repeat(utf8("text"), 5e6); }
     await parseJson(chunks(), { "/*/a": () => {} }).catch(({ code }) => console.log(code));`,
    "LIMIT_EXCEEDED",
  ]),
])("%s is read or refused in a 128 MB heap", async ([, code, expected]) => {
  const { stdout } = await evaluate(
    `import { JsonSequenceDecoderStream, parseJson } from "base64-web-streams/json";
     import { fromUtf8, utf8 } from "./test/support/data.js";
     import { repeat, through } from "./test/support/streams.js";
     const report = (chunks) =>
       through(chunks, new JsonSequenceDecoderStream("/a")).then(fromUtf8, ({ code }) => code).then(console.log);
     ${code}`,
    "--max-old-space-size=128",
  );
  expect(stdout).toBe(`${expected}\n`);
});

test("a detached view is empty to optimized code too", async () => {
  const { stdout } = await evaluate(`
    import { encode } from "base64-web-streams";
    const resizable = new Uint8Array(new ArrayBuffer(8, { maxByteLength: 16 }));
    const plain = new Uint8Array(8);
    for (let round = 0; round < 3; round++) {
      const view = new Uint8Array(8);
      structuredClone(view, { transfer: [view.buffer] });
      for (let count = 0; count < 100_000; count++) encode(count % 2 ? plain : resizable);
      console.log(encode(view).length);
    }`);
  expect(stdout).toBe("0\n0\n0\n");
});

test("in Bun, a streamed Request passes through uploads.fetch and is not kept in memory", async () => {
  const script = `import { Uploads } from "base64-web-streams/json";
    let count = 0;
    const pull = (controller) =>
      count++ < 400 ? controller.enqueue(new Uint8Array(2 ** 20).fill(1)) : controller.close();
    const request = new Request("http://127.0.0.1/", { method: "POST", body: new ReadableStream({ pull }) });
    let peak = 0;
    async function fetch({ body }) {
      for await (const _ of body) if (count % 50 === 0) peak = Math.max(peak, Bun.gc(true));
    }
    const uploads = new Uploads({ fetch });
    uploads.add("unused");
    await uploads.fetch(request);
    console.log(count > 400 && peak > 0 && peak < 100 * 2 ** 20);`;
  expect((await runScript("bun", ["--eval", script])).stdout).toBe("true\n");
});

test("parseJson finishes under fake timers", async () => {
  vi.useFakeTimers();
  onTestFinished(() => vi.useRealTimers());
  const peek = async (bytes) => (await bytes.getReader().read()).value[0];
  expect(await parseJson(new Response('["a2l3"]').body, { "/0": peek })).toEqual([107]);
});

test.for(["node-oldest", "node-current", "bun"])(
  "nothing that the caller gets keeps its input alive in %s",
  async (runtime) => {
    const prelude = `if (!globalThis.Bun) {
      (await import("node:v8")).setFlagsFromString("--expose-gc");
      globalThis.gc = (await import("node:vm")).runInNewContext("gc");
    }`;
    const probe = new URL("probes/kept-values.js", import.meta.url);
    const shares = Object.entries(await callIn(runtime, probe, {}, { prelude }));
    expect(shares).not.toHaveLength(0);
    expect(shares.filter(([, share]) => share > 0.3)).toEqual([]);
  },
);
