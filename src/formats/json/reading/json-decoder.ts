import type { Chunk } from "../../../chunks/chunk.js";
import { excerpt, type StringPassage } from "../../../chunks/passage.js";
import type { Decoder } from "../../../codec/decoding/plain-decoder.js";
import { UnicodeReader } from "../../unicode-reader.js";
import { notUtf8 } from "./causes.js";
import type { FieldFinder } from "./field-finder.js";

/** Reads text that is known to be well formed. */
export interface PassageReader {
  push(passage: StringPassage): void;
  /** Checks a text that ends at `offset`. */
  finish(offset: number): void;
}

/** The front of the JSON readers. It refuses bytes that are not UTF-8, and a text with no match. */
export function jsonDecoder(next: PassageReader, finder: FieldFinder): Decoder {
  const reader = new UnicodeReader();
  return {
    push(block: Chunk): void {
      const passage = reader.push(block);
      const { firstMalformed } = passage;
      next.push(firstMalformed === undefined ? passage : excerpt(passage, 0, firstMalformed));
      if (firstMalformed !== undefined) throw notUtf8(passage.offsetOf(firstMalformed));
    },
    finish(): void {
      next.finish(reader.length);
      const cutCharacter = reader.finish();
      if (cutCharacter.text) throw notUtf8(cutCharacter.offsetOf(0));
      finder.finish(reader.length);
    },
  };
}
