// The Worker example over a bucket that keeps only a hash. Miniflare's R2 runs in the Worker's own
// process, where its memory would be counted too.
import worker from "../../examples/worker.js";

export default {
  async fetch(request, _, context) {
    const hash = new crypto.DigestStream("SHA-256");
    const writer = hash.getWriter();
    const upload = {
      uploadPart: (_, part) => writer.write(part),
      complete: () => writer.close().then(() => ({})),
    };
    const BUCKET = { head: () => null, createMultipartUpload: () => upload };
    await worker.fetch(request, { BUCKET, MAX_BODY_BYTES: Infinity }, context);
    return new Response(await hash.digest);
  },
};
