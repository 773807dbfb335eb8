import type { StringPassage } from "../../../../chunks/passage.js";
import { remoteError, unexpectedCharacter } from "../causes.js";
import type { PassageReader } from "../json-decoder.js";
import type { Documents } from "./documents.js";

/** Reads the data of each server-sent event as one document. */
export class Events implements PassageReader {
  readonly #documents: Documents;
  #hasData = false;
  #isAfterDocument = false;
  #isError = false;
  /** The data of an event that was named `error` first. It need not be JSON. */
  #report: string | undefined;

  constructor(documents: Documents) {
    this.#documents = documents;
  }

  markAsError(): void {
    if (!this.#documents.raisesErrors) return;
    this.#isError = true;
    if (!this.#hasData) this.#report = "";
  }

  /** A `data` line starts at `offset`. A line feed joins it to the last. */
  beginLine(offset: number): void {
    if (this.#hasData) this.push({ text: "\n", offsetOf: (): number => offset });
    this.#hasData = true;
  }

  push(data: StringPassage): void {
    if (this.#report !== undefined) {
      this.#report += data.text.slice(0, this.#documents.limit - this.#report.length);
      return;
    }
    const rest = this.#isAfterDocument ? data : this.#documents.push(data);
    if (!rest) return;
    this.#isAfterDocument = true;
    const surplus = rest.text.search(/[^ \t\n]/);
    if (surplus >= 0) throw unexpectedCharacter(rest, surplus, "the end of the event");
  }

  /** Ends the event at `offset`, and readies for the next. */
  finish(offset: number): void {
    if (this.#report !== undefined) throw remoteError(offset, parsedIfJson(this.#report));
    this.#documents.finish(offset, this.#isError);
    this.#hasData = this.#isAfterDocument = false;
  }
}

function parsedIfJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}
