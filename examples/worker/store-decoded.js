// R2's `put` needs a stream's length, which whitespace and padding hide. A multipart upload does not.
import { Base64DecoderStream, Base64Error, streamOf } from "base64-web-streams";

/** R2's smallest part. All but the last must have the same size. */
const PART_SIZE = 5 * 2 ** 20;

/** Each part is a view of one buffer, good until the next is asked for. There is at least one. */
async function* partsOf(chunks) {
  const part = new Uint8Array(PART_SIZE);
  let length = 0;
  for await (let chunk of chunks) {
    while (chunk.length > 0) {
      if (length === PART_SIZE) {
        yield part;
        length = 0;
      }
      const piece = chunk.subarray(0, PART_SIZE - length);
      part.set(piece, length);
      length += piece.length;
      chunk = chunk.subarray(piece.length);
    }
  }
  yield part.subarray(0, length);
}

export async function storeDecoded(request, { BUCKET }, key) {
  const upload = await BUCKET.createMultipartUpload(key);
  try {
    const bytes = streamOf(request.body).pipeThrough(new Base64DecoderStream());
    const parts = [];
    for await (const part of partsOf(bytes)) {
      parts.push(await upload.uploadPart(parts.length + 1, part));
    }
    // Only now does the object appear, or replace an older one.
    const { size } = await upload.complete(parts);
    return Response.json({ key, size }, { status: 201 });
  } catch (error) {
    await upload.abort();
    if (error instanceof Base64Error) return new Response(`${error.message}\n`, { status: 400 });
    throw error;
  }
}
