import { afterHeld, fromFirst, holdBack, type StringPassage } from "../../../../chunks/passage.js";
import type { PassageReader } from "../json-decoder.js";
import type { Documents } from "./documents.js";
import { EventLines } from "./event-lines.js";
import { Events } from "./events.js";

const FIELD_NAMES: readonly string[] = ["data", "event", "id", "retry"];
const EVENT_LINE = /^(data|event|id|retry)?[:\r\n]/;

/** Tells events from plain documents by the first line that is not blank. */
export class Framing implements PassageReader {
  readonly #documents: Documents;
  #reader: PassageReader | undefined;
  /** What may be the start of an event's field name. */
  #held: StringPassage | undefined;

  constructor(documents: Documents) {
    this.#documents = documents;
  }

  push(next: StringPassage): void {
    if (this.#reader) {
      this.#reader.push(next);
      return;
    }
    const passage = fromFirst(/[^ \t\r\n]/, afterHeld(this.#held, next));
    if (FIELD_NAMES.some((name) => name.startsWith(passage.text)))
      this.#held = holdBack(passage, 0);
    else this.#begin(passage);
  }

  finish(offset: number): void {
    if (!this.#reader && this.#held) this.#begin(this.#held);
    this.#reader?.finish(offset);
  }

  #begin(passage: StringPassage): void {
    const documents = this.#documents;
    this.#reader = EVENT_LINE.test(passage.text)
      ? new EventLines(new Events(documents))
      : oneAfterAnother(documents);
    this.#reader.push(passage);
  }
}

function oneAfterAnother(documents: Documents): PassageReader {
  return {
    push(passage: StringPassage): void {
      for (let rest = documents.push(passage); rest; rest = documents.push(rest)) {
        documents.finish(rest.offsetOf(0));
      }
    },
    finish: (offset: number): void => documents.finish(offset),
  };
}
