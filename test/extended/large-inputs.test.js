// Inputs that are too large for a string, for a small heap, or for a Blob's size.
import { openAsBlob, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { encode, streamOf } from "base64-web-streams";
import { jsonBody } from "base64-web-streams/json";
import { expect, test } from "vitest";
import { evaluateInNode } from "../support/launchers/processes.js";
import { forEachChunk, readAll } from "../support/streams.js";
import { temporaryFolder } from "../support/temporary-folder.js";

const folder = temporaryFolder();

test("bytes beyond V8's longest string get an error that points to the stream", () => {
  expect(() => encode(new Uint8Array(400 * 2 ** 20))).toThrow(/Base64EncoderStream/);
});

test("the readers get through far more than the heap holds", async () => {
  const { stdout } = await evaluateInNode(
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
  const { stdout } = await evaluateInNode(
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
  const { stdout } = await evaluateInNode(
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

test("a file whose Blob has its size modulo 2^32 is read whole, or refused", async () => {
  const large = join(folder, "sparse");
  writeFileSync(large, "");
  // At 65,536 bytes, the first chunk ends exactly at the size.
  for (const extra of [0, 6, 65_536, 3_000_000]) {
    truncateSync(large, 2 ** 32 + extra);
    const blob = await openAsBlob(large);
    for (const content of [blob, new File([blob], "name")]) {
      await expect(readAll(jsonBody({ content }).stream())).rejects.toThrow("stream()");
    }
  }
  let length = 0;
  await forEachChunk(streamOf(await openAsBlob(large)), (chunk) => (length += chunk.length));
  expect(length).toBe(2 ** 32 + 3_000_000);
});
