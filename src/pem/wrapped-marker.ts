import { LONGEST_MARKER } from "./marker.js";

/** These have no spaces, because wrapping may drop one. Real labels have no lower-case letter. */
const OPENINGS: readonly string[] = ["-----BEGIN", "----BEGINSSH2"];
const WHOLE = /^(?:-----BEGIN|----BEGIN(?=SSH2))([^a-z-][^a-z]*?)----/;
/** A line that has both ends of a marker was not wrapped, whatever else is wrong with it. */
const BOTH_ENDS = /^(?:-----BEGIN.+-|----BEGINSSH2.+)----/;
/** This marker starts signed text and not a block, so no block is lost if it was wrapped. */
const ABOVE_SIGNED_TEXT = /^-----BEGINPGPSIGNEDMESSAGE-+$/;

function mayStartMarker(text: string): boolean {
  if (text.length > LONGEST_MARKER || /[a-z]/.test(text) || BOTH_ENDS.test(text)) return false;
  return OPENINGS.some((opening) => opening.startsWith(text) || text.startsWith(opening));
}

/** Notices a BEGIN marker that line wrapping has spread over several lines. */
export class WrappedMarker {
  #start = "";

  /** Returns the label, without its spaces, if this line completes a marker. */
  push(line: string): string | undefined {
    const text = line.replace(/\s/g, "");
    const joined = this.#start + text;
    const label = this.#start ? WHOLE.exec(joined)?.[1] : undefined;
    this.#start = label === undefined ? ([joined, text].find(mayStartMarker) ?? "") : "";
    return ABOVE_SIGNED_TEXT.test(joined) ? undefined : label;
  }
}
