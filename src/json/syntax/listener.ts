import type { StringPassage } from "../../chunks/passage.js";
import type { StringSink } from "./strings.js";

/** Hears what the scanner finds in the containers that it follows, and nothing from deeper ones. */
export interface ScanListener {
  /** How many levels of nesting it follows. `beginValue` may go one deeper. */
  readonly depth: number;
  /** `index` is that of the opening quote. */
  beginKey(index: number): void;
  pushKey(piece: string): void;
  /**
   * `index` is that of the value's first character. Returns the sink for a string, if it needs one.
   */
  beginValue(passage: StringPassage, index: number): StringSink | undefined;
  endContainer(): void;
}
