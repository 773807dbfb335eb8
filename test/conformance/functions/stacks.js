import {
  Base64Decoder,
  Base64DecoderStream,
  Base64Encoder,
  decode,
  decodedLength,
  decodeInto,
  decodeText,
  encode,
  encodeInto,
  isBase64,
  streamOf,
} from "base64-web-streams";
import { decodeDataUrl } from "base64-web-streams/data-url";
import { JsonSequenceDecoderStream, jsonBody } from "base64-web-streams/json";
import { decodePem } from "base64-web-streams/pem";
import { assert } from "chai";
import { thrownBy } from "../../support/checks.js";
import { test } from "../registry.js";

const nested = (value, depth = 20) => (depth === 0 ? value : { a: [nested(value, depth - 1)] });

/** The `+ 1` prevents a tail call, which would drop this frame in JavaScriptCore. */
function theUsersFunction(call, ...given) {
  return call(...given) + 1;
}

const assertShowsCaller = (...call) =>
  assert.include(thrownBy(() => theUsersFunction(...call)).stack, "theUsersFunction");

test("the stack of an error from a synchronous function shows the caller", () => {
  const method = (object, name) => object[name].bind(object);
  const constructing = (Class) => Reflect.construct.bind(undefined, Class);
  const halfway = new Base64Decoder();
  halfway.push("QUJDQ");
  const badOption = { afterPadding: "wrong" };
  const any = { alphabet: "any" };
  const calls = [
    ...["QUJD!", "QQ==QQ==", "QUJDQ", `${"A".repeat(200_000)}!`].flatMap((text) => [
      [decode, text, any],
      [decodeText, text, any],
      [decodedLength, text, any],
      [decodeInto, text, new Uint8Array(200_000), any],
      [decodeDataUrl, `data:;base64,${text}`],
      [decodePem, `-----BEGIN A-----\n${text}\n-----END A-----`],
    ]),
    [method(new Base64Decoder(any), "push"), "QUJD!"],
    [method(halfway, "finish")],
    [method(new Base64Encoder(), "push"), 1],
    [decodeText, "/w=="],
    [encode, "a", any],
    [encodeInto, "a", new Uint8Array(1)],
    [isBase64, "", badOption],
    [streamOf, 1],
    [constructing(Base64DecoderStream), [badOption]],
    [constructing(JsonSequenceDecoderStream), ["/a", badOption]],
    [jsonBody, [Promise.resolve()]],
  ];
  for (const call of calls) assertShowsCaller(...call);
});

test("the stack of an error deep in a jsonBody shows the caller", () => {
  const circular = {};
  circular.self = nested(circular);
  for (const value of [nested(Promise.resolve()), nested(1n), circular]) {
    assertShowsCaller(jsonBody, value);
  }
});

test("an error from the user's own toJSON keeps its stack", () => {
  const error = new TypeError("mine");
  const { stack } = error;
  const toJSON = () => {
    throw error;
  };
  assert.equal(thrownBy(() => jsonBody(nested({ toJSON }))).stack, stack);
});
