// A Worker that writes one full read where a timer is hard to come by, and answers with the output.
import { Base64DecoderStream } from "base64-web-streams";

const FULL_READ = new Uint8Array(4096).fill(0x41);

/** A decoder that has taken enough to begin collecting. */
async function open() {
  const { readable, writable } = new Base64DecoderStream();
  const [reader, writer] = [readable.getReader(), writable.getWriter()];
  await Promise.all([reader.read(), writer.write(`AAAA${" ".repeat(262_144)}`)]);
  return {
    write: () => writer.write(FULL_READ),
    read: async () => (await reader.read()).value.length,
  };
}

async function convertOne() {
  const { read, write } = await open();
  const [length] = await Promise.all([read(), write()]);
  return length;
}

const atStartUp = await convertOne();

/** Each request writes and leaves, and the next one takes what the stream gave meanwhile. */
export class Relay {
  #stream = open();
  #reading = 0;

  async fetch() {
    const length = await this.#reading;
    const { read, write } = await this.#stream;
    this.#reading = read();
    await write();
    return Response.json(length);
  }
}

const ROUTES = {
  "/start-up": () => Response.json(atStartUp),
  "/durable-object": (request, { OBJECTS }) => OBJECTS.get(OBJECTS.idFromName("a")).fetch(request),
  async "/fake-timers"() {
    for (const name of ["setTimeout", "setInterval", "setImmediate", "queueMicrotask"]) {
      globalThis[name] = () => 0;
    }
    return Response.json(await convertOne());
  },
};

export default {
  fetch: (request, environment) => ROUTES[new URL(request.url).pathname](request, environment),
};
