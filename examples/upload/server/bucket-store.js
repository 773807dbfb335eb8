// Keeps files in R2. An object's metadata is fixed before its bytes, and the name may come after
// them. So each file has a second, empty object as its record. Only a file with a record exists.
// A third object, the draft, marks an upload under way, so that `sweep` can find it after a crash.
import { partsOf } from "./parts.js";

const SLICE_SIZE = 65_536;

const keysOf = (id) => ({
  content: `contents/${id}`,
  record: `records/${id}`,
  draft: `drafts/${id}`,
});
const fileIn = (record) => JSON.parse(record.customMetadata.file);

/** Given a buffer, `uploadPart` would copy all 5 MiB. Given a stream, it holds one slice at a time. */
async function sendPart(upload, number, part) {
  const { readable, writable } = new FixedLengthStream(part.length);
  const writer = writable.getWriter();
  async function writeSlices() {
    for (let start = 0; start < part.length; start += SLICE_SIZE) {
      await writer.write(part.subarray(start, start + SLICE_SIZE));
    }
    await writer.close();
  }
  const [receipt] = await Promise.all([upload.uploadPart(number, readable), writeSlices()]);
  return receipt;
}

async function* objectsIn(bucket, prefix) {
  let page;
  do {
    page = await bucket.list({ prefix, include: ["customMetadata"], cursor: page?.cursor });
    yield* page.objects;
  } while (page.truncated);
}

export const bucketStore = (bucket) => ({
  async begin(id) {
    const { content, record, draft } = keysOf(id);
    // `put` needs the length first. A multipart upload does not, and stays hidden until `complete`.
    const upload = await bucket.createMultipartUpload(content);
    const parts = [];
    let isComplete = false;
    return {
      async write(bytes) {
        await bucket.put(draft, "", { customMetadata: { id, uploadId: upload.uploadId } });
        let size = 0;
        for await (const part of partsOf(bytes)) {
          size += part.length;
          parts.push(await sendPart(upload, parts.length + 1, part));
        }
        return size;
      },
      async commit(file) {
        await upload.complete(parts);
        isComplete = true;
        await bucket.put(record, "", { customMetadata: { file: JSON.stringify(file) } });
        await bucket.delete(draft);
      },
      async discard() {
        await (isComplete ? bucket.delete([record, content]) : upload.abort());
        await bucket.delete(draft);
      },
    };
  },

  /** Removes what is left of the uploads that began before `time`, and were never committed. */
  async sweep(time) {
    for await (const { uploaded, customMetadata } of objectsIn(bucket, "drafts/")) {
      if (uploaded >= time) continue;
      const { content, record, draft } = keysOf(customMetadata.id);
      if (!(await bucket.head(record))) {
        // This fails if the upload is complete, or if R2 has removed it already.
        await bucket
          .resumeMultipartUpload(content, customMetadata.uploadId)
          .abort()
          .catch(() => {});
        await bucket.delete(content);
      }
      await bucket.delete(draft);
    }
  },

  async list() {
    const files = [];
    for await (const record of objectsIn(bucket, "records/")) files.push(fileIn(record));
    return files;
  },

  async open(id) {
    const record = await bucket.head(keysOf(id).record);
    const content = record && (await bucket.get(keysOf(id).content));
    return content && { ...fileIn(record), body: content.body };
  },

  async delete(id) {
    const { content, record } = keysOf(id);
    const existed = (await bucket.head(record)) !== null;
    await bucket.delete([record, content]);
    return existed;
  },
});
