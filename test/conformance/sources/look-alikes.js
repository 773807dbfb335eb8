// Objects that stand for a file or for bytes, but are not built-in ones.
import { encode, streamOf } from "base64-web-streams";
import { base64Field, jsonBody, parseJson, Uploads } from "base64-web-streams/json";
import { assert } from "chai";
import { rejectionOf } from "../../support/checks.js";
import { fromUtf8, utf8 } from "../../support/data.js";
import { readAll, settle, streamOfChunks } from "../../support/streams.js";
import { test } from "../registry.js";

const textOf = async (stream) => fromUtf8(await readAll(stream));
const jsonOf = (value) => textOf(jsonBody(value).stream());

class OwnFile {
  name = "a.txt";
  get size() {
    return 4;
  }
  stream() {
    return streamOfChunks([utf8("12"), utf8("34")]);
  }
}

test("an object with stream() and a size is a source, as often as it is read", async () => {
  const content = new OwnFile();
  const body = jsonBody({ content, field: base64Field(content, { omitPadding: true }) });
  const expected = '{"content":"MTIzNA==","field":"MTIzNA"}';
  assert.equal(body.size, expected.length);
  assert.deepEqual(
    [await textOf(body.stream()), await textOf(body.stream())],
    [expected, expected],
  );
  assert.equal(await textOf(streamOf(content)), "1234");
  assert.equal(await parseJson(content, {}), 1234);
  const uploads = new Uploads({
    fetch: (_, { body }) => new Response(body).text().then((text) => new Response(text)),
  });
  const init = { method: "POST", body: uploads.add(content) };
  assert.equal(await (await uploads.fetch("http://127.0.0.1/", init)).text(), "MTIzNA==");
});

test("such an object fails if its size is wrong, or if its stream is used up or is none", async () => {
  const used = streamOfChunks(["1234"]);
  assert.equal(await jsonOf({ size: 4, stream: () => used }), '"MTIzNA=="');
  const faults = [
    [{ size: 0, stream: () => new OwnFile().stream() }, "size was given as 0"],
    [{ size: 4, stream: () => used }, "only once"],
    [{ size: 4, stream() {} }, "The result of stream() is Undefined"],
  ];
  for (const [file, words] of faults)
    assert.include((await rejectionOf(jsonOf(file))).message, words);
});

test("data with the keys of a file stays data, and toJSON still decides", async () => {
  const values = [
    { size: 4, stream: true },
    { size: "large", stream() {} },
    { byteLength: 4 },
    Object.assign(new OwnFile(), { toJSON: () => "a link" }),
    new Proxy({ size: 4, list: new Proxy([1], {}) }, {}),
  ];
  assert.equal(await jsonOf(values), JSON.stringify(values));
});

test("a model's getters run only where JSON.stringify would run them", async () => {
  const modelWith = (names, members) => {
    const getters = names.map((name) => [name, { get: () => assert.fail(`${name} was read`) }]);
    const prototype = Object.defineProperties(members, Object.fromEntries(getters));
    return Object.assign(Object.create(prototype), { id: 7 });
  };
  const names = ["stream", "size", "byteLength", "getReader", "then", Symbol.asyncIterator];
  const models = [
    modelWith(names, { toJSON: () => "a link" }),
    modelWith(["byteLength"], {}),
    modelWith(["stream"], {}),
    modelWith(["size"], {}),
  ];
  assert.equal(await jsonOf(models), JSON.stringify(models));
});

const PROXY_HANDLERS = [
  {},
  { get: (target, key) => target[key] },
  { get: (target, key) => target[key]?.bind?.(target) ?? target[key] },
];

test("bytes behind a Proxy are refused with the key and the remedy", () => {
  const bytes = utf8("kiwi");
  const withToJson = Object.assign(utf8("kiwi"), { toJSON: () => [] });
  for (const original of [bytes, bytes.buffer, new DataView(bytes.buffer), withToJson]) {
    for (const handler of PROXY_HANDLERS) {
      const content = new Proxy(original, handler);
      assert.throws(
        () => jsonBody({ content }),
        TypeError,
        /"content" is behind a Proxy: pass the/,
      );
      assert.throws(() => streamOf(content), TypeError, "behind a Proxy");
      if (original === bytes.buffer) assert.throws(() => encode(content), TypeError);
    }
  }
});

test("an object with stream() and a size is a source behind a Proxy that traps only get", async () => {
  const file = new OwnFile();
  const content = new Proxy({}, { get: (_, key) => file[key] });
  assert.equal(await jsonOf([content]), '["MTIzNA=="]');
  assert.equal(await textOf(streamOf(content)), "1234");
});

test("a File behind a Proxy is read, or refused in the same way", async () => {
  for (const handler of PROXY_HANDLERS) {
    const content = new Proxy(new File(["kiwi"], "a"), handler);
    const outcome = await (async () => jsonOf({ content }))().catch(String);
    assert.match(
      outcome,
      /^{"content":"a2l3aQ=="}$|^TypeError: The value of "content" is behind a/,
    );
  }
});

test("reading a Blob takes no random number, which Next.js forbids while it builds", async () => {
  const { random } = Math;
  const blob = new Blob(["kiwi"]);
  Math.random = assert.fail;
  try {
    assert.equal(await textOf(streamOf(blob)), "kiwi");
  } finally {
    Math.random = random;
  }
});

test("a size that is too small or is infinite gives no total", async () => {
  for (const size of [1, Infinity]) {
    const file = { size, stream: () => new OwnFile().stream() };
    const totals = [];
    await readAll(streamOf(file, { onProgress: ({ total }) => totals.push(total) }));
    assert.deepEqual(totals, [undefined, undefined]);
  }
});

test("a browser's file handle is told to pass its file, and that works", async () => {
  const handle = { getFile: async () => new Blob(["kiwi"]) };
  assert.throws(() => jsonBody([handle]), "await handle.getFile()");
  assert.equal(await jsonOf([await handle.getFile()]), '["a2l3aQ=="]');
});

test("a stream like minipass, which loses data unless it is paused, is read whole", async () => {
  const queue = ["ki", "wi"];
  const timer = setTimeout(() => queue.splice(0));
  const body = jsonBody({
    pipe() {},
    on() {},
    pause: () => clearTimeout(timer),
    async *[Symbol.asyncIterator]() {
      yield* queue;
    },
  });
  await settle();
  assert.equal(await textOf(body.stream()), '"a2l3aQ=="');
});
