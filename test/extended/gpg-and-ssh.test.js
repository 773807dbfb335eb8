// Checks against what gpg and ssh-keygen write.
import { execFileSync, spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { decodePem, PemDecoderStream } from "base64-web-streams/pem";
import { expect, onTestFinished, test } from "vitest";
import { assertSame } from "../support/checks.js";
import { randomBytes, split } from "../support/data.js";
import { gpgExecutable, sshKeygenExecutable } from "../support/launchers/executables.js";
import { through } from "../support/streams.js";
import { temporaryFolder } from "../support/temporary-folder.js";

const cwd = temporaryFolder();
const run = (program, flags, input) => execFileSync(program, flags, { cwd, input, stdio: "pipe" });

async function expectReads(armor, bytes) {
  const text = String(armor);
  for (const form of [text, text.replaceAll("\n", "\r\n"), text.replaceAll("\n", "\\n")]) {
    assertSame(decodePem(form)[0].bytes, bytes, form);
    assertSame(await through(split(form, 7), new PemDecoderStream()), bytes, form);
  }
  expectNoticesLostBackslashes(text);
}

/** Follows the message's advice too: the shell's `read` does the damage, and `read -r` does not. */
function expectNoticesLostBackslashes(text) {
  const written = `${text.replaceAll("\n", "\\n")}\n`;
  const readBy = (command) => run("sh", ["-c", `${command} key; printf %s "$key"`], written);
  expect(() => decodePem(readBy("read"))).toThrow(/lost their backslashes.*read -r/);
  expect(decodePem(readBy("read -r"))).toEqual(decodePem(text));
}

test("OpenPGP armor from gpg gives what gpg gives", async () => {
  const common = ["--homedir", cwd, "--batch", "--pinentry-mode", "loopback", "--passphrase", ""];
  const gpg = (command, input) => run(gpgExecutable(), [...common, ...command.split(" ")], input);
  onTestFinished(() => spawnSync("gpgconf", ["--homedir", cwd, "--kill", "all"]));
  gpg("--quick-generate-key test@example.com ed25519");
  await expectReads(gpg("--armor --comment note --export"), gpg("--export"));
  for (const armor of [gpg("--armor --export-secret-keys"), gpg("--armor --detach-sign", "kiwi")]) {
    await expectReads(armor, gpg("--dearmor", armor));
  }
  const signed = String(gpg("--clearsign", "-----BEGIN A-----\nkiwi\n"));
  const signature = signed.slice(signed.indexOf("-----BEGIN PGP SIGNATURE"));
  await expectReads(signed, gpg("--dearmor", signature));
  for (const length of [1, 2, 3, 46, 47, 48, 49]) {
    await expectReads(gpg("--enarmor", randomBytes(length)), randomBytes(length));
  }
});

test.for(["ed25519", "ecdsa", "rsa"])("an %s key from ssh-keygen gives its blob", async (type) => {
  const keygen = (...flags) => run(sshKeygenExecutable(), ["-f", type, ...flags]);
  keygen("-t", type, "-N", "");
  const blob = Buffer.from(readFileSync(join(cwd, `${type}.pub`), "utf8").split(" ")[1], "base64");
  await expectReads(keygen("-e"), blob);
  const [{ label, bytes }] = decodePem(readFileSync(join(cwd, type)));
  expect([label, Buffer.from(bytes).includes(blob)]).toEqual(["OPENSSH PRIVATE KEY", true]);
  expectNoticesLostBackslashes(readFileSync(join(cwd, type), "utf8"));
});
