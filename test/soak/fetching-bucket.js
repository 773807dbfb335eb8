// The SDK's Worker over a bucket whose object comes from a socket, as R2's does. Miniflare's R2 runs
// in the Worker's own process, where its memory would be counted too.
import worker from "../integration/probes/sdk-worker.js";

export default {
  fetch(request) {
    const get = async () => {
      const { body, headers } = await fetch(new URL(request.url).searchParams.get("object"));
      return { body, size: Number(headers.get("Content-Length")) };
    };
    return worker.fetch(request, { BUCKET: { get } });
  },
};
