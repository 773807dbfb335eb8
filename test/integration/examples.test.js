import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { json } from "node:stream/consumers";
import { build } from "esbuild";
import { describe, expect, test } from "vitest";
import { assertSame } from "../support/checks.js";
import { randomBytes, split } from "../support/data.js";
import { filesIn } from "../support/doc-blocks.js";
import { runScript, SCRIPT_RUNTIMES } from "../support/launchers/processes.js";
import { withServer } from "../support/launchers/server.js";
import { naiveWrap } from "../support/naive-codec.js";
import { temporaryFolder } from "../support/temporary-folder.js";

const folder = temporaryFolder();
const bytes = Buffer.from(randomBytes(300_001));
const text = bytes.toString("base64");
const file = join(folder, "it's (a) résumé;.bin");
writeFileSync(file, bytes);

const run = (example, ...rest) => runScript("node-oldest", [`examples/${example}.js`, ...rest]);

test("no example imports from another, so each can be copied alone", async () => {
  const exampleOf = (path) => /^examples\/([\w-]+)/.exec(path)[1];
  for (const path of filesIn("examples", ".js").filter((one) => !one.includes("/."))) {
    const options = {
      bundle: true,
      format: "esm",
      packages: "external",
      metafile: true,
      write: false,
    };
    const { metafile } = await build({ ...options, entryPoints: [path] });
    expect(new Set(Object.keys(metafile.inputs).map(exampleOf)), path).toEqual(
      new Set([exampleOf(path)]),
    );
  }
});

test("round-trip reports the sizes and the same hash", async () => {
  const { stdout } = await run("round-trip", file);
  expect(stdout).toMatch(/300,001 bytes\n.*400,004 bytes\n.*410,530 bytes\n.*300,001 bytes/);
  expect(stdout).toContain("(same)");
  await expect(run("round-trip", join(folder, "absent"))).rejects.toThrow("Cannot read");
});

test("fetch-and-pipe prints a response as base64", async () => {
  const serve = (_, response) => response.end(bytes);
  assertSame((await withServer(serve, (url) => run("fetch-and-pipe", url))).stdout, text);
});

test("mime-attachment writes a part with an escaped name and MIME's lines", async () => {
  const [, headers, rest] = (await run("mime-attachment", file)).stdout.split("\r\n\r\n");
  expect(headers).toContain("filename*=UTF-8''it%27s%20%28a%29%20r%C3%A9sum%C3%A9%3B.bin\r\n");
  assertSame(rest, `${naiveWrap(text, { lineLength: 76 })}\r\n--=_attachment--\r\n`);
});

describe.for(SCRIPT_RUNTIMES)("file-to-file in %s", (runtime) => {
  const convert = (...rest) => runScript(runtime, ["examples/file-to-file.js", ...rest]);
  const path = (name) => join(folder, `${runtime}-${name}`);

  test("encodes and decodes", async () => {
    await convert("encode", file, path("encoded"), "76");
    const lines = { lineLength: 76, lineEnding: "\n", finalLineEnding: true };
    assertSame(readFileSync(path("encoded"), "latin1"), naiveWrap(text, lines));
    await convert("decode", path("encoded"), path("decoded"));
    assertSame(readFileSync(path("decoded")), bytes);
  });

  test("leaves no output after bad input, and overwrites nothing", async () => {
    writeFileSync(path("bad"), `${text.slice(0, 200_000)}!`);
    await expect(convert("decode", path("bad"), path("none"))).rejects.toThrow("offset 200000");
    expect(existsSync(path("none"))).toBe(false);
    await expect(convert("encode", file, file)).rejects.toThrow("exists");
  });
});

const event = (document) => `data: ${JSON.stringify(document)}\n\n`;

describe("speech-to-file", () => {
  const speak = (output, last) => {
    const serve = async (request, response) => {
      if ((await json(request)).stream_format !== "sse") return response.end(bytes);
      response.writeHead(200, { "Content-Type": "text/event-stream" });
      let sent = 0;
      for (const piece of split(bytes, 50_000)) {
        response.write(event({ audio: piece.toString("base64") }));
        sent += piece.length;
        // The next event comes only once this one is in the file.
        await expect.poll(() => statSync(output).size, { timeout: 45_000 }).toBe(sent);
      }
      response.end(last);
    };
    return withServer(serve, (url) => run("speech-to-file", url, "Hello", output));
  };

  test("writes each event as it comes", async () => {
    await speak(join(folder, "speech.mp3"), event({ type: "speech.audio.done" }));
    assertSame(readFileSync(join(folder, "speech.mp3")), bytes);
  });

  test.for([
    [event({ error: "overloaded" }), "overloaded"],
    ['{\n  "error": { "code": 503 }\n}\n', "503"],
    ["<html>502</html>", "HTML"],
    ["", "without the ending"],
  ])("reports a reply that ends in %j, and leaves no file", async ([last, words]) => {
    const output = join(folder, "failed.mp3");
    await expect(speak(output, last)).rejects.toThrow(words);
    expect(existsSync(output)).toBe(false);
  });
});

describe("images-to-files", () => {
  const image = (stage, b64_json, output_format) =>
    event({ b64_json, output_format, type: `image_generation.${stage}` });
  const generate = (name, ...events) =>
    withServer(
      (_, response) => response.end(image("partial_image", "Zmln", "png") + events.join("")),
      (url) => run("images-to-files", url, "A kiwi", join(folder, name)),
    );

  test("saves each final image under its extension", async () => {
    const finals = [text, "a2l3aQ==", ""].map((content, index) =>
      image("completed", content, ["jpeg", "webp", "/../x"][index]),
    );
    await generate("images", ...finals);
    expect(readdirSync(join(folder, "images"))).toEqual(["1.jpg", "2.webp", "3.bin"]);
    assertSame(readFileSync(join(folder, "images/1.jpg")), bytes);
    expect(readFileSync(join(folder, "images/2.webp"), "utf8")).toBe("kiwi");
  });

  test.for([
    ["preview", "", "without the ending"],
    ["cut", image("completed", text, "png").slice(0, 200_000), "cut off"],
    ["null", image("completed", null, "png"), "no image"],
  ])("keeps nothing of a reply that stops early: %s", async ([name, last, words]) => {
    await expect(generate(name, last)).rejects.toThrow(words);
    expect(readdirSync(join(folder, name))).toEqual([]);
  });
});
