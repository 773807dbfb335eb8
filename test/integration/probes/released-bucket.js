// The upload example's Worker. `/fill` first stores the objects that are posted to it.
import worker from "../../../examples/upload/worker.js";

export default {
  async fetch(request, environment, context) {
    if (!request.url.endsWith("/fill")) return worker.fetch(request, environment, context);
    for (const [key, text, customMetadata] of await request.json()) {
      await environment.BUCKET.put(key, text, { customMetadata });
    }
    return new Response();
  },
};
