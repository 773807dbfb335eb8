import { envelopeError } from "../../codec/decoding/causes.js";

/** A colon alone is not enough: one bad character would make a line of the body vanish. */
const FIELD = /^([a-z]\w*(:\s|-[\w-]*:)|(Comment|Version):$)/i;

/** A field with more after its value, or with what looks like a whole line of the body. */
const OVERRUN = /^(Proc-Type|DEK-Info):\s*\S*[^\s,]\s+\S|\s[a-z\d+/]{60,}=*(\s|$)/i;

/** Tells the fields above a block's body, such as `Proc-Type: 4,ENCRYPTED`, from that body. */
export class HeaderFields {
  readonly #isSsh: boolean;
  /** Whether a block that ends here may have had its body taken for a field. */
  #mayHoldBody = false;
  #hasOverrun = false;
  /** That of the field that a line indented further would continue, as in RFC 1421. */
  #fieldIndentation = Infinity;
  /** In RFC 4716, a backslash at the end of a line continues it. */
  #endsInBackslash = false;
  /** Without a blank line, what looked like the rest of a field may have been the body. */
  #needsBlankLine = false;

  constructor(isSsh: boolean) {
    this.#isSsh = isSsh;
  }

  /** Returns whether the line that starts like this belongs to the header. */
  takes(line: string, indentation: number): boolean {
    const followsBackslash = this.#endsInBackslash;
    this.readRest(line);
    if (followsBackslash) return true;
    const continues = indentation > this.#fieldIndentation;
    if (!continues && !FIELD.test(line)) return false;
    if (!continues) this.#fieldIndentation = indentation;
    const overruns = OVERRUN.test(line);
    this.#mayHoldBody = true;
    this.#hasOverrun ||= overruns;
    this.#needsBlankLine = continues || overruns;
    return true;
  }

  /** Sees a line again from each of its backslashes. */
  readRest(rest: string): void {
    this.#endsInBackslash = this.#isSsh && /^\\\s*$/.test(rest);
  }

  readBlankLine(): void {
    this.#fieldIndentation = Infinity;
    this.#needsBlankLine = false;
    this.#mayHoldBody = this.#hasOverrun;
  }

  /** Checks a header that ends at `offset`. */
  finish(offset: number, hasBody: boolean): void {
    if (this.#needsBlankLine || (this.#mayHoldBody && !hasBody)) {
      const advice = "Put each on a line of its own, and a blank line between them and the base64";
      throw envelopeError("Header fields run into the body", offset, advice);
    }
  }
}
