// The Worker example, with a bucket where someone else writes each key just after it was looked up.
import example from "../../../examples/worker.js";

export default {
  fetch(request, { BUCKET }, context) {
    const overtaken = {
      async head(key) {
        const stored = await BUCKET.head(key);
        await BUCKET.put(key, "fig");
        return stored;
      },
    };
    for (const name of ["createMultipartUpload", "get", "put", "delete"]) {
      overtaken[name] = BUCKET[name].bind(BUCKET);
    }
    return example.fetch(request, { BUCKET: overtaken }, context);
  },
};
