// JSON's grammar of numbers as a state machine, so that a number of any length takes no memory.

import { DIGIT_ZERO, isDigit, LETTER_E, LOWER_CASE, MINUS, PLUS, POINT } from "./characters.js";

// Each state is named for what was read last. From `ZERO` on, the number may end.
export const ENDED = -1;
export const NOTHING = 0;
const SIGN = 1;
const DECIMAL_POINT = 2;
const EXPONENT_MARK = 3;
const EXPONENT_SIGN = 4;
const ZERO = 5;
const INTEGER = 6;
const FRACTION = 7;
const EXPONENT = 8;

/** The state after `code`, or `ENDED` if that is no part of the number. */
export function nextNumberState(state: number, code: number): number {
  if (isDigit(code)) {
    if (state >= ZERO) return state === ZERO ? ENDED : state;
    if (state <= SIGN) return code === DIGIT_ZERO ? ZERO : INTEGER;
    return state === DECIMAL_POINT ? FRACTION : EXPONENT;
  }
  if (state === NOTHING) return code === MINUS ? SIGN : ENDED;
  if (state === EXPONENT_MARK) return code === MINUS || code === PLUS ? EXPONENT_SIGN : ENDED;
  if (code === POINT) return state === ZERO || state === INTEGER ? DECIMAL_POINT : ENDED;
  const isMark = (code | LOWER_CASE) === LETTER_E;
  return isMark && state >= ZERO && state !== EXPONENT ? EXPONENT_MARK : ENDED;
}

export function isWholeNumber(state: number): boolean {
  return state >= ZERO;
}
