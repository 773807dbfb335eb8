import type { Output } from "../../../../chunks/output.js";
import type { StringPassage } from "../../../../chunks/passage.js";
import { choose, type DecodeOptions } from "../../../../codec/options.js";
import { endsInsideGroup } from "../causes.js";
import { FieldDecoder } from "../field-decoder.js";
import type { StringSink } from "../strings.js";
import type { JsonSequenceOptions } from "./documents.js";

/** Decodes the matches of a sequence, as one text or as one each. */
export class Matches {
  readonly #output: Output;
  readonly #options: DecodeOptions;
  readonly #fields: JsonSequenceOptions["fields"];
  #decoder: FieldDecoder;
  /** The closing quote of the last match, if the decoder has not been finished there. */
  #openEnd: number | undefined;

  constructor(output: Output, options: JsonSequenceOptions) {
    this.#decoder = new FieldDecoder(output, options);
    this.#output = output;
    this.#options = { ...options, alphabet: options.alphabet ?? "any" };
    const { fields } = options;
    this.#fields = fields === undefined ? fields : choose("fields", fields, ["separate", "joined"]);
  }

  next(): StringSink {
    return {
      refusesControls: this.#decoder.refusesControls,
      push: (content: StringPassage): void => this.#push(content),
      finish: (last: StringPassage, quote: number): void => this.#endMatch(last.offsetOf(quote)),
    };
  }

  finish(): void {
    if (this.#openEnd !== undefined) this.#decoder.finish(this.#openEnd);
  }

  #push(content: StringPassage): void {
    if (!content.text) return;
    if (this.#openEnd !== undefined && !this.#fields) throw endsInsideGroup(this.#openEnd);
    this.#openEnd = undefined;
    this.#decoder.push(content);
  }

  #endMatch(offset: number): void {
    // Inside a group the two readings differ, unless nothing follows.
    if (this.#fields === "joined" || (!this.#fields && this.#decoder.isInsideGroup)) {
      this.#openEnd ??= offset;
    } else {
      this.#decoder.finish(offset);
      this.#decoder = new FieldDecoder(this.#output, this.#options);
    }
  }
}
