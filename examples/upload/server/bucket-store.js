// Keeps files in R2. An object's metadata is fixed before its bytes, and the name may come after
// them. So each file has a second, empty object as its record. Only a file with a record exists.
// A third object, the draft, marks an upload until it is confirmed, so that `sweep` can find it.
import { partsOf } from "./parts.js";

const SLICE_SIZE = 65_536;

/** This is far less than the age at which a draft is swept, so the two never race. */
const LONGEST_WAIT_TO_CONFIRM = 60 * 60 * 1000;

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
  begin(id) {
    const { content, record, draft } = keysOf(id);
    const parts = [];
    let upload;
    return {
      async write(bytes) {
        // `put` needs the length first. A multipart upload does not.
        upload = await bucket.createMultipartUpload(content);
        await bucket.put(draft, "", { customMetadata: { id, uploadId: upload.uploadId } });
        let size = 0;
        for await (const part of partsOf(bytes)) {
          size += part.length;
          parts.push(await sendPart(upload, parts.length + 1, part));
        }
        return size;
      },
      async finish(file) {
        await upload.complete(parts);
        upload = undefined;
        await bucket.put(draft, "", { customMetadata: { id, file: JSON.stringify(file) } });
      },
      async discard() {
        await upload?.abort();
        await bucket.delete([record, content, draft]);
      },
    };
  },

  async confirm(id) {
    const { record, draft } = keysOf(id);
    const { uploaded, customMetadata } = (await bucket.head(draft)) ?? {};
    if (customMetadata?.file && Date.now() - uploaded < LONGEST_WAIT_TO_CONFIRM) {
      await bucket.put(record, "", { customMetadata: { file: customMetadata.file } });
      await bucket.delete(draft);
    }
    const confirmed = await bucket.head(record);
    return confirmed && fileIn(confirmed);
  },

  /** Removes what is left of the uploads that began before `time`, and were never confirmed. */
  async sweep(time) {
    for await (const { uploaded, customMetadata } of objectsIn(bucket, "drafts/")) {
      if (uploaded >= time) continue;
      const { id, uploadId } = customMetadata;
      const { content, record, draft } = keysOf(id);
      const upload = uploadId && bucket.resumeMultipartUpload(content, uploadId);
      // This fails if the upload is complete, or if R2 has removed it already.
      await upload?.abort().catch(() => {});
      if (!(await bucket.head(record))) await bucket.delete(content);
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
    // An upload that is not confirmed has no record, and must keep its bytes.
    if (!(await bucket.head(keysOf(id).record))) return false;
    await bucket.delete(Object.values(keysOf(id)));
    return true;
  },
});
