// A stream does not tell its source whether a pipe holds it, or a reader that has seen enough.

const piped = /* @__PURE__ */ new WeakSet<ReadableStream>();

function noticing(method: "pipeTo" | "pipeThrough"): PropertyDescriptor {
  function value(this: ReadableStream, ...parameters: unknown[]): unknown {
    piped.add(this);
    return Reflect.apply(ReadableStream.prototype[method], this, parameters);
  }
  return { value, writable: true, configurable: true };
}

const METHODS: PropertyDescriptorMap = {
  pipeTo: /* @__PURE__ */ noticing("pipeTo"),
  pipeThrough: /* @__PURE__ */ noticing("pipeThrough"),
};

export function noticingPipes<Stream extends ReadableStream>(stream: Stream): Stream {
  return Object.defineProperties(stream, METHODS);
}

export function wasPiped(stream: ReadableStream): boolean {
  return piped.has(stream);
}
