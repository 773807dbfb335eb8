import { excerpt, holdBack, type StringPassage } from "../chunks/passage.js";
import { envelopeError } from "../codec/decoding/messages.js";
import type { Base64Error } from "../codec/error.js";
import type { BodyDecoder } from "./body-decoder.js";
import { isBodyWidth, isWholeLine } from "./body-lines.js";
import type { Line } from "./line-splitter.js";
import { LONGEST_MARKER } from "./marker.js";

/** RFC 4716 allows any printable character. A backslash would be a damaged escape. */
const TAG = /^[!-9;-[\]-~]{1,64}:/;
/** A tag that could also be a line of the body with one damaged character. */
const UNSURE_TAG = /^(?!Comment:|Subject:|Version:|[a-z]\w*:\s)[a-z\d+/=]+:/i;
/** A field with more after its one value. */
const OVERRUN = /^(Proc-Type|DEK-Info):\s*\S*[^\s,]\s+\S/i;

/** A full line of the body, even a damaged one. */
const FULL_LINE = /^\S{60}/;

function isShort(text: string): boolean {
  return text.length < LONGEST_MARKER && !FULL_LINE.test(text) && !text.includes("--");
}

/** Whether a line goes on in the next: after a backslash it does, and after more spacing it may. */
type Continuation = "certain" | "possible" | "none";

/** A short line just below a field: the start of the body, or the rest of that field. */
interface ShortLine {
  readonly passage: StringPassage;
  readonly firstSpace: StringPassage | undefined;
  /** Whether the field ended in a backslash, and then spaces or a blank line. */
  readonly mayContinue: boolean;
}

/** Tells the fields above a body, such as `Proc-Type: 4,ENCRYPTED`, from that body. */
export class HeaderFields {
  readonly #body: BodyDecoder;
  readonly #isSsh: boolean;
  /** A doubtful line may hold some of the body, unless a blank line comes next. */
  #lastLine: "blank" | "field" | "doubtful" = "blank";
  #continuation: Continuation = "none";
  #shortLine: ShortLine | undefined;
  #fieldIndentation = 0;
  /**
   * A doubtful tag. It was the start of the body, unless a blank line or a certain field follows.
   */
  #unsureTag: StringPassage | undefined;
  #needsBody = false;

  constructor(body: BodyDecoder, isSsh: boolean) {
    this.#body = body;
    this.#isSsh = isSsh;
  }

  /** Returns false at the first line of the body. */
  takes(line: Line): boolean {
    const { text, follows, indentation } = line;
    // RFC 4716 continues a field after a backslash, and RFC 1421 on a line that is indented
    // further.
    const continuation = this.#continuation;
    if (text || follows !== "text") this.#continuation = this.#continuationAfter(text);
    if (follows === "text" || continuation === "certain") return true;
    if (this.#shortLine && !text) return true;
    if (this.#shortLine && !this.#isRestOfField(this.#shortLine, line)) {
      return this.#leave(line.offsetOf(0), false);
    }
    this.#shortLine = undefined;

    const isIndented = this.#lastLine !== "blank" && indentation > this.#fieldIndentation;
    const words = text.split(/\s/).slice(1);
    const unsure = UNSURE_TAG.exec(text)?.[0];
    if (text !== "" && !isIndented && !isField(text)) {
      if (this.#lastLine !== "field" || this.#unsureTag || !isShort(text)) {
        return this.#leave(line.offsetOf(0), this.#lastLine === "doubtful");
      }
      const passage = holdBack(line, 0) as StringPassage;
      const mayContinue = continuation === "possible";
      this.#shortLine = { passage, firstSpace: line.firstSpace, mayContinue };
      return true;
    }

    const overruns = OVERRUN.test(text) || words.some(isWholeLine);
    if (!isIndented) this.#fieldIndentation = indentation;
    this.#lastLine = !text ? "blank" : isIndented || overruns ? "doubtful" : "field";
    if (unsure) this.#unsureTag ??= holdBack(excerpt(line, 0, unsure.length), 0);
    else this.#unsureTag = undefined;
    this.#needsBody ||= overruns || unsure !== undefined;
    return true;
  }

  finish(offset: number): void {
    this.#leave(offset, !this.#shortLine && (this.#needsBody || this.#lastLine !== "blank"));
  }

  #continuationAfter(text: string): Continuation {
    if (text === "" && this.#continuation === "certain") return "possible";
    if (!this.#isSsh || !/^\\\s*$/.test(text)) return "none";
    return text === "\\" ? "certain" : "possible";
  }

  /** A short line cannot be the start of a body whose next line is a full one. */
  #isRestOfField({ passage, mayContinue }: ShortLine, next: Line): boolean {
    const [word] = next.text.split(/\s/);
    if (mayContinue) return FULL_LINE.test(word) || isField(next.text);
    // The two may be one line of the body, with a stray line break in it.
    if (!isBodyWidth(word.length) || isBodyWidth(passage.text.length + word.length)) return false;
    throw fieldsRunIntoBody(passage.offsetOf(0));
  }

  #leave(offset: number, mayHoldBody: boolean): false {
    // The decoder refuses the colon in its own words.
    for (const held of [this.#unsureTag, this.#shortLine?.firstSpace, this.#shortLine?.passage]) {
      if (held) this.#body.push(held);
    }
    if (mayHoldBody) throw fieldsRunIntoBody(offset);
    return false;
  }
}

function isField(text: string): boolean {
  const [first] = text.split(/\s/);
  return TAG.test(text) && !(UNSURE_TAG.test(text) && isWholeLine(first.replace(":", "")));
}

function fieldsRunIntoBody(offset: number): Base64Error {
  const advice = "Put each field on its own line, with a blank line between them and the base64";
  return envelopeError("Header fields run into the body", offset, advice);
}
