import { assert } from "chai";

const describe = (context) =>
  JSON.stringify(context, (_, value) => (ArrayBuffer.isView(value) ? `[${value}]` : value))?.slice(
    0,
    600,
  );

/** Compares strings or byte arrays, however long, and reports only the first difference. */
export function assertSame(actual, expected, context) {
  if (actual === expected) return;
  let index = 0;
  while (index < expected.length && actual[index] === expected[index]) index++;
  if (index === expected.length && index === actual.length) return;
  assert.fail(
    `At ${index} of ${expected.length}: ${actual[index]} is not ${expected[index]} ${describe(context) ?? ""}`,
  );
}

/** Compares two outcomes, each `{ bytes }` or `{ code, offset }`. */
export function assertOutcome(actual, expected, context) {
  if (actual.code !== expected.code || actual.offset !== expected.offset) {
    const summary = ({ code, offset }) => (code ? `${code} at ${offset}` : "success");
    assert.fail(`${summary(actual)} is not ${summary(expected)} for ${describe(context)}`);
  }
  if (expected.bytes) assertSame(actual.bytes, expected.bytes, context);
}

/** Turns one of the package's own errors into an outcome. */
export function refusal(error) {
  if (error?.name !== "Base64Error" && error?.name !== "JsonError") throw error;
  return { code: error.code, offset: error.offset, message: error.message, name: error.name };
}

export function outcomeOf(decode) {
  try {
    return { bytes: decode() };
  } catch (error) {
    return refusal(error);
  }
}

export const streamOutcome = (promise) => promise.then((bytes) => ({ bytes }), refusal);

export const rejectionOf = (promise) =>
  promise.then(
    () => assert.fail("The promise was fulfilled"),
    (reason) => reason,
  );

export function thrownBy(action) {
  try {
    action();
  } catch (error) {
    return error;
  }
  assert.fail("Nothing was thrown");
}
