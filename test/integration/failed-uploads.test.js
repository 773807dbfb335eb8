// The manual's `saveFiles`, when an upload of several files fails at any point and the disk is slow.
import { readdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { split } from "../support/data.js";
import { recipeFolder } from "../support/recipe-folder.js";

const { folder, load, moduleOf } = recipeFolder();
const uploads = join(folder, "uploads");

// Like many a storage client, this `writeFile` makes its folder, and so would leave an orphan.
moduleOf(
  "slow-disk.js",
  `import * as files from "node:fs/promises";
   import { dirname } from "node:path";
   export * from "node:fs/promises";
   export const disk = { delays: [], writes: [] };
   export function writeFile(path, bytes) {
     const delay = disk.delays.shift() ?? 0;
     const writing = new Promise((resolve) => setTimeout(resolve, Math.abs(delay)))
       .then(() => delay < 0 && Promise.reject(new Error("The disk is full")))
       .then(() => files.mkdir(dirname(path), { recursive: true }))
       .then(() => files.writeFile(path, bytes));
     disk.writes.push(writing);
     return writing;
   }`,
);
moduleOf(
  "saving-slowly.js",
  readFileSync(join(folder, "save-files.js"), "utf8")
    .replace("node:fs/promises", "./slow-disk.js")
    .replaceAll("uploads/", `${uploads.replaceAll("\\", "/")}/`),
);

const entry = fc
  .record({ name: fc.string(), bytes: fc.uint8Array({ maxLength: 40 }), isNameFirst: fc.boolean() })
  .map(({ name, bytes, isNameFirst }) => {
    const content = Buffer.from(bytes).toString("base64");
    return isNameFirst ? { name, content } : { content, name };
  });

/** Each gives the body's chunks, for a failure at `index` in the text. */
const FAULTS = {
  *"a bad character"(text, index, size) {
    yield* split(`${text.slice(0, index)}\0${text.slice(index)}`, size);
  },
  *"an early end"(text, index, size) {
    yield* split(text.slice(0, index), size);
  },
  *"a client that leaves"(text, index, size) {
    yield* split(text.slice(0, index), size);
    throw new Error("reset");
  },
  *"a name that is no text"(text, _, size) {
    yield* split(text.replace(/]}$/, ',{"content":"QUJD","name":7}]}'), size);
  },
};

async function save(chunks, delays) {
  const [{ saveFiles }, { disk }] = await Promise.all(
    ["saving-slowly.js", "slow-disk.js"].map(load),
  );
  rmSync(uploads, { recursive: true, force: true });
  Object.assign(disk, { delays: [...delays], writes: [] });
  const body = (async function* () {
    yield* chunks;
  })();
  const headers = new Headers({ "Content-Type": "application/json" });
  const outcome = await saveFiles({ headers, body }).catch((error) => error);
  await Promise.allSettled(disk.writes);
  return outcome;
}

const files = fc.array(entry, { minLength: 1, maxLength: 5 });
const chunkSize = fc.integer({ min: 1, max: 300 });
/** A negative delay ends in a failure. */
const delaysFrom = (min) => fc.array(fc.integer({ min, max: 6 }), { minLength: 5, maxLength: 5 });
const check = (numRuns, ...given) => fc.assert(fc.asyncProperty(...given), { seed: 4648, numRuns });

test("an upload that fails at any point leaves no file", () =>
  check(
    300,
    files,
    fc.constantFrom(...Object.keys(FAULTS)),
    fc.nat(),
    chunkSize,
    delaysFrom(-1),
    async (entries, fault, place, size, delays) => {
      const text = JSON.stringify({ files: entries });
      const error = await save(FAULTS[fault](text, place % text.length, size), delays);
      expect([400, "The disk is full"]).toContain(error.status ?? error.message);
      expect(readdirSync(uploads, { recursive: true })).toEqual(["drafts"]);
    },
  ));

test("a good upload keeps each file with its name, in either order", () =>
  check(50, files, chunkSize, delaysFrom(0), async (entries, size, delays) => {
    const { id } = await save(split(JSON.stringify({ files: entries }), size), delays);
    const read = (name, encoding) => readFileSync(join(uploads, id, name), encoding);
    const index = JSON.parse(read("index.json", "utf8"));
    const saved = index.files.map(({ name, content }) => ({
      name,
      content: read(content, "base64"),
    }));
    expect(saved).toEqual(entries);
  }));
