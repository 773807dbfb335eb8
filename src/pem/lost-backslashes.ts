// A shell's `read` turns each written-out `\n` into `n`. That letter is base64, so the key would
// decode to wrong bytes:
//
//     -----BEGIN PRIVATE KEY-----nMAQCAgEHn-----END PRIVATE KEY-----n
//
// A valid body may start and end with `n` too. So we refuse a block only if the start of a real key
// follows the first `n`, and the block then ends in `n` or fails in some other way.

import { envelopeError } from "../codec/decoding/messages.js";
import type { Base64Error } from "../codec/error.js";

const LOST_BREAK = /^r?n/;

/**
 * In order: a DER sequence, EC parameters, an OpenSSH private key, an SSH public key, an SSH
 * signature, and a header field.
 */
const START_OF_KEY = /^r?n(M[A-P]|Bg|b3Bl|AAAA|U1NI|[A-Z][\w-]+: )/;

/** `text` is what follows the BEGIN marker. No OpenPGP block starts with `n` or `rn`. */
export function startsWithLostBreak(label: string, text: string): boolean {
  return (label.startsWith("PGP ") ? LOST_BREAK : START_OF_KEY).test(text);
}

/** `text` is what follows an END marker. If it starts with `n`, the next marker was lost in it. */
export function endsWithLostBreak(text: string): boolean {
  return LOST_BREAK.test(text);
}

export function lostBackslashes(offset: number): Base64Error {
  const problem = "The line breaks seem to have lost their backslashes";
  const advice =
    'Each "\\n" has become "n". Load the key again with its backslashes: in a shell, use read -r';
  return envelopeError(problem, offset, advice);
}
