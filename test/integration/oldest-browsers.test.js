// Holds the manual's oldest browsers against what the built code uses, by MDN's compatibility data.
import { readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { transformSync } from "esbuild";
import { expect, test } from "vitest";

const { api, javascript } = createRequire(import.meta.url)("@mdn/browser-compat-data");

const MANUAL = readFileSync("docs/toolchains.md", "utf8");
const CLAIMED = Object.fromEntries(
  ["chrome", "firefox", "safari"].map((browser) => [
    browser,
    new RegExp(`^\\| ${browser} +\\| ([\\d.]+)`, "im").exec(MANUAL)[1],
  ]),
);

const SOURCES = readdirSync("dist")
  .filter((name) => name.endsWith(".js"))
  .map((name) => readFileSync(`dist/${name}`, "utf8"));
const code = SOURCES.map((source) => transformSync(source, { minify: true }).code).join("\n");

/** Classes whose instances the code can hold without naming them. */
const UNNAMED = [
  ...["String", "Array", "TypedArray", "RegExp", "Function", "AbortSignal", "Blob"],
  ...["ReadableStream", "ReadableStreamDefaultReader", "ReadableStreamDefaultController"],
  ...["TransformStream", "TextEncoder", "TextDecoder", "WritableStreamDefaultWriter"],
];

/** Newer than the claim, but tested for before use, or used only on servers. */
const GUARDED = [
  "AbortSignal.any_static",
  "ArrayBuffer.resizable",
  "Error.captureStackTrace",
  "Request.body",
  "Response.bytes",
  "Uint8Array.fromBase64",
  "Uint8Array.setFromBase64",
  "Uint8Array.toBase64",
];

/** Names that the code uses for something else. */
const NAMESAKES = [
  "Blob.bytes",
  "Error.isError",
  "ReadableStream.values",
  "Request.bytes",
  "URLSearchParams.size",
];

/** Every class that the code names, and each of its members whose name follows a dot in the code. */
function usedFeatures() {
  const members = new Set(code.match(/(?<=\.)[a-zA-Z]\w*/g));
  const words = new Set([...code.replace(/"[^"\n]*"/g, "").match(/\b[A-Z]\w+/g), ...UNNAMED]);
  const isUsed = (name, member) =>
    member.endsWith("_static")
      ? code.includes(`${name}.${member.slice(0, -7)}(`)
      : members.has(member);
  return Object.entries({ ...api, ...javascript.builtins })
    .filter(([name]) => words.has(name))
    .flatMap(([name, data]) => [
      [name, data],
      ...Object.entries(data)
        .filter(([member]) => isUsed(name, member))
        .map(([member, memberData]) => [`${name}.${member}`, memberData]),
    ]);
}

function firstVersion({ __compat }, browser) {
  const versions = [__compat.support[browser]]
    .flat()
    .map(({ version_added }) => String(version_added));
  return Math.min(...versions.map((version) => Number(version.replace("≤", "")) || Infinity));
}

test.for(Object.entries(CLAIMED))(
  "the code needs %s %s, and nothing newer",
  ([browser, version]) => {
    const needed = usedFeatures()
      .filter(([name]) => !GUARDED.includes(name) && !NAMESAKES.includes(name))
      .map(([name, data]) => [name, firstVersion(data, browser)]);
    expect(needed.filter(([, first]) => first > Number(version)).map(([name]) => name)).toEqual([]);
    expect(Math.max(...needed.map(([, first]) => first))).toBe(Number(version));
  },
);

test("those browsers can parse the code as it is", () => {
  const target = Object.entries(CLAIMED).map(([browser, version]) => browser + version);
  for (const source of SOURCES) {
    expect(transformSync(source, { target }).code).toBe(transformSync(source).code);
  }
});
