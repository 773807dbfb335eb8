import { excerpt, holdBack, type StringPassage } from "../../chunks/passage.js";
import { envelopeError } from "../../codec/decoding/causes.js";
import { type Body, isWholeLine } from "./body.js";
import type { Line } from "./lines.js";

/** RFC 4716 allows any printable character. A backslash would be a damaged escape. */
const TAG = /^[!-9;-[\]-~]{1,64}:/;
/** What one bad character would make of a line of the body. */
const UNSURE_TAG = /^(?!Comment:|Subject:|Version:|[a-z]\w*:\s)[a-z\d+/=]+:/i;
/** A field with more after its one value. */
const OVERRUN = /^(Proc-Type|DEK-Info):\s*\S*[^\s,]\s+\S/i;

/** Tells the fields above a body, such as `Proc-Type: 4,ENCRYPTED`, from that body. */
export class Headers {
  readonly #body: Body;
  readonly #isSsh: boolean;
  /** A doubtful line may hold some of the body, unless a blank line comes next. */
  #lastLine: "blank" | "field" | "doubtful" = "blank";
  #endsInBackslash = false;
  #fieldIndentation = 0;
  /** It was the body's start after all, unless a blank line or a sure field comes next. */
  #unsureTag: StringPassage | undefined;
  #needsBody = false;

  constructor(body: Body, isSsh: boolean) {
    this.#body = body;
    this.#isSsh = isSsh;
  }

  /** Returns false at the first line of the body. */
  takes(line: Line): boolean {
    const { text, follows, indentation } = line;
    // RFC 4716 continues a field after a backslash, and RFC 1421 on a line that is indented further.
    const isRest = follows === "text" || this.#endsInBackslash;
    if (text || follows !== "text") this.#endsInBackslash = this.#isSsh && text === "\\";
    if (isRest) return true;
    const isIndented = this.#lastLine !== "blank" && indentation > this.#fieldIndentation;
    const [first, ...words] = text.split(/\s/);
    const unsure = UNSURE_TAG.exec(text)?.[0];
    const isField = TAG.test(text) && !(unsure && isWholeLine(first.replace(":", "")));
    const isBody = text !== "" && !isIndented && !isField;
    if (isBody) return this.#leave(line.offsetOf(0), this.#lastLine === "doubtful");

    const overruns = OVERRUN.test(text) || words.some(isWholeLine);
    if (!isIndented) this.#fieldIndentation = indentation;
    this.#lastLine = !text ? "blank" : isIndented || overruns ? "doubtful" : "field";
    if (unsure) this.#unsureTag ??= holdBack(excerpt(line, 0, unsure.length), 0);
    else this.#unsureTag = undefined;
    this.#needsBody ||= overruns || unsure !== undefined;
    return true;
  }

  finish(offset: number): void {
    this.#leave(offset, this.#needsBody || this.#lastLine !== "blank");
  }

  #leave(offset: number, mayHoldBody: boolean): false {
    // The decoder refuses the colon in its own words.
    if (this.#unsureTag) this.#body.push(this.#unsureTag);
    const advice = "Put each on a line of its own, and a blank line between them and the base64";
    if (mayHoldBody) throw envelopeError("Header fields run into the body", offset, advice);
    return false;
  }
}
