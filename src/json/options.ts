import type { DecodeOptions } from "../codec/options.js";
import { checkCount } from "../utils/arguments.js";
import type { Field } from "./field.js";

/** The options of every JSON reader. */
export interface FieldOptions extends DecodeOptions {
  /** A field that decodes to more is `LIMIT_EXCEEDED`. There is no limit by default. */
  maxFieldBytes?: number | undefined;
}

/** The options of the readers that keep the rest of a document. */
export interface DocumentOptions extends FieldOptions {
  /** The limit on all of a document but the matched fields' contents. The default is 16 MiB. */
  maxDocumentBytes?: number | undefined;
  /** If false, the value is no match. It stays in the document, whatever its type. */
  where?: ((field: Field) => boolean) | undefined;
}

/** How events or lines end, well or badly. The tests get documents with their matches as `""`. */
export interface EndingOptions<Document = unknown> {
  /** If this is never met, the end of the input is `UNFINISHED`. */
  endsWith?: "[DONE]" | ((document: Document, event: string | undefined) => boolean) | undefined;
  /** Replaces the rule for which documents are a `REMOTE_ERROR`. */
  isError?: ((document: Document, event: string | undefined) => boolean) | undefined;
}

export function fieldLimit({ maxFieldBytes = Infinity }: FieldOptions): number {
  return maxFieldBytes === Infinity ? Infinity : checkCount("maxFieldBytes", maxFieldBytes);
}

export function documentLimit({ maxDocumentBytes = 16 * 1024 * 1024 }: DocumentOptions): number {
  return checkCount("maxDocumentBytes", maxDocumentBytes);
}
