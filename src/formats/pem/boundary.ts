import { envelopeError } from "../../codec/decoding/causes.js";

export const LONGEST_MARKER = 256;

/** RFC 7468: printable characters, with single dashes or spaces only between others. */
const LABEL = "((?:[!-,.-~](?:[- ]?[!-,.-~])*)?)";
const MARKERS: readonly RegExp[] = [
  /* @__PURE__ */ new RegExp(`^-----(BEGIN|END) ${LABEL}-----`),
  // RFC 4716, for SSH keys.
  /* @__PURE__ */ new RegExp(`^---- (BEGIN|END) ${LABEL} ----`),
];

/** An environment variable may keep its quotes. */
const QUOTES = /^["'`]*/;

export interface Boundary {
  readonly isBegin: boolean;
  readonly isSsh: boolean;
  readonly label: string;
  /** Where the marker starts and ends in the line. */
  readonly start: number;
  readonly end: number;
}

export function boundaryOf(line: string): Boundary | undefined {
  const start = QUOTES.exec(line)?.[0].length ?? 0;
  if (line[start] !== "-") return undefined;
  const marker = line.slice(start, start + LONGEST_MARKER);
  const match = MARKERS[0].exec(marker) ?? MARKERS[1].exec(marker);
  if (!match) return undefined;
  const end = start + match[0].length;
  const isBegin = match[1] === "BEGIN";
  // A marker that has its quotes to itself is only being talked about.
  if (start > 0 && (!isBegin || line[end] === line[0])) return undefined;
  return { isBegin, isSsh: marker[4] === " ", label: match[2], start, end };
}

/** Taking such a line for plain text would lose its block, or shift the choice to another. */
export function checkNotMislabelled(line: string, offset: number): void {
  if (!/^-----BEGIN .*-----/.test(line) || boundaryOf(line)) return;
  const advice = "Its label may have lost a dash after it, or have a stray dash or space in it";
  throw envelopeError("A damaged BEGIN line", offset, advice);
}

export function resemblesBegin(line: string): boolean {
  return /^-+ ?BEGIN/.test(line);
}

/** The words of eight letters or more that real labels have. */
const LONG_WORDS = /^(CERTIFICATES?|ENCRYPTED|PARAMETERS|SIGNATURE|ATTRIBUTE|RESPONSE)$/;

/** A label that has lost its dashes runs on into the key, so a message hides what could be one. */
export function quoteLabel(label: string): string {
  const hidden = label.replace(/[\w+/=]{8,}/g, (run) => (LONG_WORDS.test(run) ? run : "…"));
  return JSON.stringify(hidden.replace(/^(.{48}).+/, "$1…"));
}
