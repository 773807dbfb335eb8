// A Worker's main module may export nothing but handlers.
import { WORKS } from "./worker.js";

export default {
  async fetch(request) {
    const [, work, way] = decodeURI(new URL(request.url).pathname).split("/");
    return new Response(await WORKS[work].ways[way](request));
  },
};
