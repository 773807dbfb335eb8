// R2's binding cannot list the multipart uploads that are open, so this keeps count of them.
const open = new Set();

function watchUpload(upload) {
  open.add(upload.key);
  const closing = (name) => (argument) =>
    upload[name](argument).then((result) => open.delete(upload.key) && result);
  const uploadPart = upload.uploadPart.bind(upload);
  const { key, uploadId } = upload;
  return { key, uploadId, uploadPart, complete: closing("complete"), abort: closing("abort") };
}

/** The Worker, with a route `/leftovers` for the keys of all objects and open uploads. */
export const watchingBucket = (worker) => ({
  async fetch(request, environment, context) {
    const bucket = environment.BUCKET;
    if (request.url.endsWith("/leftovers")) {
      return Response.json([...open, ...(await bucket.list()).objects.map(({ key }) => key)]);
    }
    const BUCKET = {
      createMultipartUpload: (key) => bucket.createMultipartUpload(key).then(watchUpload),
    };
    for (const name of ["head", "get", "put", "list", "delete"]) {
      BUCKET[name] = bucket[name].bind(bucket);
    }
    return worker.fetch(request, { ...environment, BUCKET }, context);
  },
});
