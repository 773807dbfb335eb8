import { decodePem, PemDecoderStream } from "base64-web-streams/pem";
import { assert } from "chai";
import { assertReads, assertRefuses } from "../../support/at-every-split.js";
import { assertSame, thrownBy } from "../../support/checks.js";
import { latin1 } from "../../support/data.js";
import { test } from "../registry.js";

const create = (options) => () => new PemDecoderStream(options);
const WORDS = "lost their backslashes";

test("a key whose line breaks lost their backslashes is refused at every split", async () => {
  const rows = [
    "-----BEGIN PRIVATE KEY-----~MAQCAgEH~|-----END PRIVATE KEY-----~",
    '"-----BEGIN PRIVATE KEY-----~MAQC~AgEH~|-----END PRIVATE KEY-----"',
    "-----BEGIN EC PARAMETERS-----~BgUrgQQAIgAA~|-----END EC PARAMETERS-----",
    "-----BEGIN OPENSSH PRIVATE KEY-----~b3BlbnNz~|-----END OPENSSH PRIVATE KEY-----",
    "-----BEGIN SSH SIGNATURE-----~U1NIU0lH~|-----END SSH SIGNATURE-----",
    "---- BEGIN SSH2 PUBLIC KEY ----~AAAAC3Nz~|---- END SSH2 PUBLIC KEY ----",
    "-----BEGIN PGP MESSAGE-----~~hQEMAwAA~|-----END PGP MESSAGE-----",
  ];
  for (const lost of ["n", "rn"]) {
    for (const row of rows) {
      await assertRefuses(create(), row.replaceAll("~", lost), "INVALID_ENVELOPE", WORDS);
      const text = row.replace("|", "");
      assert.include(thrownBy(() => decodePem(text.replaceAll("~", lost))).message, WORDS);
      assert.lengthOf(decodePem(text.replaceAll("~", "\\n")), 1);
    }
  }
});

test("lost backslashes are named where they cause another error", () => {
  const first = "-----BEGIN A-----nMAQCAgEHn-----END A-----n";
  const rows = [
    ["-----BEGIN A-----nMAMCAQc=n-----END A-----n"],
    ["-----BEGIN A-----nProc-Type: 4,ENCRYPTEDnDEK-Info: AES-128-CBC,0AnnQUJDn-----END A-----"],
    [first + first.replaceAll(" A", " B"), { label: "B" }],
  ];
  for (const [text, options] of rows) {
    const { code, message } = thrownBy(() => decodePem(text, options));
    assert.deepEqual([code, message.includes(WORDS)], ["INVALID_ENVELOPE", true], text);
  }
});

test("a valid block on one line may start and end with n", async () => {
  for (const body of ["nxyn", "rnxxxxrn", "nnnn", "nMZn", "nMAQ", "nb3BlQUJ", "MAQn"]) {
    const [{ bytes }] = decodePem(`-----BEGIN A-----${body}-----END A-----n`);
    assertSame(bytes, latin1(atob(body)), body);
  }
  await assertReads(create(), "-----BEGIN A-----\\nMDAn\\n-----END A-----", "00'");
});

test("a valid block that starts like a damaged key does not explain a later error", () => {
  const block = "-----BEGIN DATA-----nMAQAAAA-----END DATA-----\n";
  const { code, offset, message } = thrownBy(() => decodePem(block, { label: "CERTIFICATE" }));
  assert.deepEqual([code, offset], ["INVALID_ENVELOPE", block.length]);
  const [, label] = /labels seen include \["(\w+)"\]/.exec(message);
  assertSame(decodePem(block, { label })[0].bytes, latin1(atob("nMAQAAAA")));
  assert.include(thrownBy(() => decodePem(`${block}-----END B-----\n`)).message, "BEGIN line");
});
