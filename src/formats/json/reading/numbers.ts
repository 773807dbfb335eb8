// JSON's grammar of numbers as a state machine, so that a number of any length takes no memory.

/** Each is named for what was read last. */
export type NumberState =
  | "nothing"
  | "minus"
  | "zero"
  | "integer"
  | "point"
  | "fraction"
  | "e"
  | "exponentSign"
  | "exponent";

/** The state after `character`, or `undefined` if that is no part of the number. */
export function nextNumberState(state: NumberState, character: string): NumberState | undefined {
  if (character >= "0" && character <= "9") {
    if (state === "nothing" || state === "minus") return character === "0" ? "zero" : "integer";
    if (state === "point") return "fraction";
    if (state === "e" || state === "exponentSign") return "exponent";
    return state === "zero" ? undefined : state;
  }
  if (character === "-" && state === "nothing") return "minus";
  if (character === "-" || character === "+") return state === "e" ? "exponentSign" : undefined;
  const followsInteger = state === "zero" || state === "integer";
  if (character === ".") return followsInteger ? "point" : undefined;
  const startsExponent = character === "e" || character === "E";
  return startsExponent && (followsInteger || state === "fraction") ? "e" : undefined;
}

export function isWholeNumber(state: NumberState): boolean {
  return state === "zero" || state === "integer" || state === "fraction" || state === "exponent";
}
