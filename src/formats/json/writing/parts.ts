import { blocksOf } from "../../../chunks/blocks.js";
import { type Bytes, copyOf } from "../../../chunks/chunk.js";
import { Utf8Joiner } from "../../../chunks/utf8-joiner.js";
import { EncoderCore } from "../../../codec/encoding/encoder-core.js";
import { readBlocks } from "../../../streams/sources/open.js";
import { isBlob } from "../../../streams/sources/source.js";
import { Base64Field } from "./base64-field.js";
import type { Part } from "./serialize.js";
import type { Claim } from "./sources.js";

type OnRead = (count: number) => void;

function wrongSize({ source, size }: Base64Field, actual: string): RangeError {
  const advice = isBlob(source) ? ". If the Blob's own size is wrong, pass its stream()" : "";
  return new RangeError(`A source whose size was given as ${size} has ${actual} bytes${advice}`);
}

async function* writeField(
  field: Base64Field,
  claim: Claim,
  onRead: OnRead,
): AsyncGenerator<Bytes, void> {
  const { source, options, size } = field;
  const encoder = new EncoderCore<"bytes">(options);
  const joiner = new Utf8Joiner();
  let loaded = 0;
  const counted = (bytes: Uint8Array): Uint8Array => {
    loaded += bytes.length;
    if (size !== undefined && loaded > size) throw wrongSize(field, `at least ${loaded}`);
    onRead(bytes.length);
    return bytes;
  };
  for await (const block of readBlocks(claim.open(source))) {
    yield encoder.push(counted(joiner.push(block)));
  }
  const rest = encoder.finish(counted(joiner.finish()));
  if (size !== undefined && loaded < size) throw wrongSize(field, String(loaded));
  yield rest;
}

export async function* writeParts(
  parts: Part[],
  claim: Claim,
  onRead: OnRead,
): AsyncGenerator<Bytes, void> {
  for (const part of parts) {
    if (part instanceof Base64Field) yield* writeField(part, claim, onRead);
    // Copies, because the reader may keep or transfer them, and the body may be read again.
    else for (const block of blocksOf(part)) yield copyOf(block);
  }
}
