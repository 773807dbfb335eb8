// Keys from Node's own crypto, as an environment variable holds them.
import { generateKeyPairSync } from "node:crypto";
import { decodePem, PemDecoderStream } from "base64-web-streams/pem";
import { expect, test } from "vitest";
import { assertSame } from "../support/checks.js";
import { split } from "../support/data.js";
import { through } from "../support/streams.js";

const KINDS = [
  ["rsa", { modulusLength: 2048 }, ["pkcs8", "pkcs1"], ["spki", "pkcs1"]],
  ["ec", { namedCurve: "P-256" }, ["pkcs8", "sec1"], ["spki"]],
  ["ec", { namedCurve: "P-384" }, ["pkcs8", "sec1"], ["spki"]],
  ["ed25519", {}, ["pkcs8"], ["spki"]],
];

const READINGS = [
  async (text) => decodePem(text)[0].bytes,
  (text) => through(split(text, 7), new PemDecoderStream()),
];

test.for(KINDS)(
  "a key of type %s is read whole, and refused without its backslashes",
  async (kind) => {
    const [name, options, privateTypes, publicTypes] = kind;
    const { privateKey, publicKey } = generateKeyPairSync(name, options);
    const forms = [
      ...privateTypes.map((type) => [privateKey, type]),
      ...publicTypes.map((type) => [publicKey, type]),
    ];
    for (const [key, type] of forms) {
      const withBreaks = (ending) => key.export({ type, format: "pem" }).replaceAll("\n", ending);
      for (const read of READINGS) {
        for (const ending of ["\n", "\\n", "\\r\\n", " ", ""]) {
          assertSame(await read(withBreaks(ending)), key.export({ type, format: "der" }));
        }
        for (const ending of ["n", "rn"]) {
          await expect(read(withBreaks(ending))).rejects.toMatchObject({
            code: "INVALID_ENVELOPE",
            message: expect.stringContaining("lost their backslashes"),
          });
        }
      }
    }
  },
);
