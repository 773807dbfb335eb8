// Programs that would notice if a stream held chunks back, or left a timer behind.
import { Base64DecoderStream, Base64EncoderStream } from "base64-web-streams";
import { DataUrlDecoderStream } from "base64-web-streams/data-url";
import { JsonSequenceDecoderStream } from "base64-web-streams/json";
import { utf8 } from "../../support/data.js";
import { chunksOf, readAll, repeat, settle, streamOfChunks } from "../../support/streams.js";

const FULL_READ = utf8("A".repeat(4096));
const outcomeOf = (promise) =>
  promise.then(
    () => "resolved",
    ({ code, name }) => (name === "Base64Error" ? code : name),
  );

/** The first is too short for a timer. The others end a stream while its timer is pending. */
const ENDINGS = {
  small: () =>
    readAll(new Response(new Uint8Array(5000)).body.pipeThrough(new Base64EncoderStream())),
  closed: () => endLongStream(({ writer }) => writer.close()),
  failed: () => endLongStream(({ writer }) => writer.write("!")),
  aborted: () => endLongStream(({ writer }) => writer.abort(new Error("stop"))),
  cancelled: () => endLongStream(({ reader }) => reader.cancel(new Error("stop"))),
};

const LEAD = utf8(`AAAA${" ".repeat(262_144)}`);

async function endLongStream(end) {
  const { readable, writable } = new Base64DecoderStream();
  const [reader, writer] = [readable.getReader(), writable.getWriter()];
  await Promise.all([reader.read(), writer.write(LEAD)]);
  const readings = [reader.read(), reader.read()].map(outcomeOf);
  await writer.write(FULL_READ);
  await Promise.all([outcomeOf(end({ reader, writer })), ...readings]);
}

export class Counter {
  constructor(state) {
    this.state = state;
  }

  async fetch({ url }) {
    const name = url.split("/").at(-1);
    return Response.json(await (name in ENDINGS ? this.waitAfter(ENDINGS[name]) : this[name]()));
  }

  async waitAfter(ending) {
    await ending();
    const waiting = this.state.blockConcurrencyWhile(() => settle(5));
    return outcomeOf(waiting);
  }

  /** A stream that holds output may wait for a timer, so this follows the manual's advice. */
  countWithLongBody() {
    return this.state.blockConcurrencyWhile(() => this.count(70));
  }

  async count(reads = 1) {
    const count = ((await this.state.storage.get("count")) ?? 0) + 1;
    const { readable, writable } = new Base64EncoderStream();
    const [reader, writer] = [readable.getReader(), writable.getWriter()];
    for (const chunk of repeat(FULL_READ, reads))
      await Promise.all([reader.read(), writer.write(chunk)]);
    await this.state.storage.put("count", count);
    return count;
  }
}

/** A response that gives the text, and breaks off once that has been read. */
function breakingOff(text) {
  const { readable, writable } = new IdentityTransformStream();
  const writer = writable.getWriter();
  writer.write(utf8(text)).then(() => writer.abort(new Error("The sender failed")));
  return new Response(readable);
}

const EVENT = `${'data: {"a":"QUJD"}'.padEnd(1022)}\n\n`;

const SENDERS = {
  "send-events": (count) => breakingOff(EVENT.repeat(count)),
  "send-url": () => breakingOff("data:a/b;base64,".padEnd(4096, "A")),
};

const PROGRAMS = {
  async blocking(ending, { OBJECTS }) {
    const object = OBJECTS.get(OBJECTS.idFromName(ending));
    return (await object.fetch(`http://object/${ending}`)).json();
  },

  async timers() {
    const encodeOne = () =>
      readAll(streamOfChunks([FULL_READ]).pipeThrough(new Base64EncoderStream()));
    for (let count = 0; count < 10_000; count++) await encodeOne();
    return outcomeOf(settle(0));
  },

  /** Taking all timers but one shows a single timer that was left behind. */
  async "last-timer"(ending) {
    const timers = Array.from({ length: 9999 }, () => setTimeout(() => {}, 60_000));
    await ENDINGS[ending]();
    const outcome = await outcomeOf(settle(0));
    for (const timer of timers) clearTimeout(timer);
    return outcome;
  },

  async counting(method, { OBJECTS }) {
    const object = OBJECTS.get(OBJECTS.idFromName("counter"));
    const count = async () => (await object.fetch(`http://object/${method}`)).json();
    return await Promise.all(Array.from({ length: 5 }, count));
  },

  async events(count, { SELF }) {
    const seen = { documents: 0, bytes: 0 };
    const decoder = new JsonSequenceDecoderStream("/a", { onDocument: () => seen.documents++ });
    const { body } = await SELF.fetch(`http://self/send-events/${count}`);
    const write = ({ length }) => {
      seen.bytes += length;
    };
    const outcome = await outcomeOf(
      body.pipeThrough(decoder).pipeTo(new WritableStream({ write })),
    );
    return { ...seen, hasFailed: outcome !== "resolved" };
  },

  async "media-type"(_, { SELF }) {
    const decoder = new DataUrlDecoderStream();
    await outcomeOf(chunksOf((await SELF.fetch("http://self/send-url")).body.pipeThrough(decoder)));
    return decoder.mediaType.catch(String);
  },

  async "bad-chunk"(goodCount) {
    const chunks = [...repeat(FULL_READ, goodCount), utf8("!".repeat(4096))];
    const writeEach = async (writable) => {
      const writer = writable.getWriter();
      for (const chunk of chunks) await writer.write(chunk);
    };
    const pipe = (writable) => streamOfChunks(chunks).pipeTo(writable, { preventClose: true });
    const outcomes = [writeEach, pipe].map((write) => {
      const { readable, writable } = new Base64DecoderStream();
      outcomeOf(chunksOf(readable));
      return outcomeOf(write(writable));
    });
    return Promise.all(outcomes);
  },
};

export default {
  async fetch({ url }, environment) {
    const [, name, detail] = new URL(url).pathname.split("/");
    return SENDERS[name]?.(detail) ?? Response.json(await PROGRAMS[name](detail, environment));
  },
};
