// Keeps files in a folder: the bytes as `upload-<id>.bytes`, and the record as `upload-<id>.json`.
// Only a file with a record exists. Any other file in the folder is left alone.
import { mkdir, open, readdir, readFile, rename, rm, stat, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { streamOf } from "base64-web-streams";

const BYTES = /^upload-([\da-f-]{36})\.bytes$/;

/** Another request may delete a file at any moment. */
const unlessGone = (promise) =>
  promise.catch((error) => (error.code === "ENOENT" ? undefined : Promise.reject(error)));

export async function openFolderStore(folder) {
  const pathOf = (id, extension = ".bytes") => join(folder, `upload-${id}${extension}`);
  const recordOf = (id) => unlessGone(readFile(pathOf(id, ".json"), "utf8").then(JSON.parse));
  const allIds = async () => (await readdir(folder)).flatMap((name) => BYTES.exec(name)?.[1] ?? []);
  async function remove(id) {
    // The bytes go last, because `allIds` finds an upload by them.
    for (const extension of [".json", ".draft", ".bytes"]) {
      await rm(pathOf(id, extension), { force: true });
    }
  }

  await mkdir(folder, { recursive: true });
  // A server that was killed has left its unfinished uploads.
  for (const id of await allIds()) if (!(await recordOf(id))) await remove(id);

  return {
    begin: (id) => ({
      async write(bytes) {
        await writeFile(pathOf(id), bytes);
        return (await stat(pathOf(id))).size;
      },
      async commit(file) {
        // With a rename, the list never sees half a record.
        await writeFile(pathOf(id, ".draft"), JSON.stringify(file));
        await rename(pathOf(id, ".draft"), pathOf(id, ".json"));
      },
      discard: () => remove(id),
    }),

    async list() {
      const files = [];
      for (const id of await allIds()) files.push(await recordOf(id));
      return files.filter(Boolean);
    },

    async open(id) {
      const file = await recordOf(id);
      const handle = file && (await unlessGone(open(pathOf(id))));
      return handle && { ...file, body: streamOf(handle.createReadStream()) };
    },

    async delete(id) {
      // An upload that is still arriving has no record, and must keep its bytes.
      if (!(await recordOf(id))) return false;
      await remove(id);
      return true;
    },
  };
}
