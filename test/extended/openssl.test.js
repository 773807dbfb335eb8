// Checks against what openssl writes.
import { execFileSync } from "node:child_process";
import { createPrivateKey, generateKeyPairSync, X509Certificate } from "node:crypto";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { rootCertificates } from "node:tls";
import { encode, PEM } from "base64-web-streams";
import { parseJson } from "base64-web-streams/json";
import { decodePem, PemDecoderStream } from "base64-web-streams/pem";
import { describe, expect, test } from "vitest";
import { assertSame } from "../support/checks.js";
import { SAVED_FORMS, split } from "../support/data.js";
import { opensslExecutable } from "../support/launchers/executables.js";
import { through } from "../support/streams.js";
import { temporaryFolder } from "../support/temporary-folder.js";

describe("PEM from openssl", () => {
  const cwd = temporaryFolder();
  const openssl = (command, input) =>
    execFileSync(opensslExecutable(), command.split(" "), { cwd, input, stdio: "pipe" });
  openssl("req -x509 -newkey rsa:2048 -nodes -subj /CN=test -keyout key.pem -out certificate.pem");
  const [key, certificate] = ["key.pem", "certificate.pem"].map((name) =>
    readFileSync(join(cwd, name), "utf8"),
  );
  const keyBytes = openssl("pkcs8 -topk8 -nocrypt -in key.pem -outform DER");
  const certificateBytes = openssl("x509 -in certificate.pem -outform DER");
  const read = (text, options) => through(split(text, 100), new PemDecoderStream(options));

  test("a certificate gives its DER, under its text dump and in every saved form", async () => {
    const dumped = String(openssl("x509 -in certificate.pem -text"));
    for (const save of Object.values(SAVED_FORMS)) {
      assertSame(await read(save(dumped.replaceAll("\n", "\r\n"))), certificateBytes);
    }
    expect(certificate).toContain(`-----\n${encode(certificateBytes, PEM)}-----END`);
  });

  test("a bundle needs a choice", async () => {
    const archive = openssl("pkcs12 -export -in certificate.pem -inkey key.pem -passout pass:");
    for (const bundle of [certificate + key, openssl("pkcs12 -nodes -passin pass:", archive)]) {
      assertSame(await read(bundle, { label: "PRIVATE KEY" }), keyBytes);
      assertSame(await read(bundle, { index: 0 }), certificateBytes);
      await expect(read(bundle)).rejects.toThrow("label or index");
    }
  });

  test("decodePem reads a bundle, and a key as an environment variable holds it", () => {
    for (const text of [certificate + key, JSON.stringify(certificate + key)]) {
      expect(decodePem(text).map(({ label, bytes }) => [label, Buffer.from(bytes)])).toEqual([
        ["CERTIFICATE", certificateBytes],
        ["PRIVATE KEY", keyBytes],
      ]);
    }
    const roots = decodePem(rootCertificates.join("\n")).map(({ bytes }) => Buffer.from(bytes));
    expect(roots).toEqual(rootCertificates.map((root) => new X509Certificate(root).raw));
  });

  test("a service account's key is refused as base64, and reads as PEM", async () => {
    for (const [type, options] of [["ed25519"], ["ec", { namedCurve: "P-256" }]]) {
      const { privateKey } = generateKeyPairSync(type, options);
      const pem = privateKey.export({ type: "pkcs8", format: "pem" });
      const account = JSON.stringify({ private_key: String(pem) });
      await expect(parseJson(account, { "/private_key": () => {} })).rejects.toThrow("decodePem");
      const [{ bytes }] = decodePem((await parseJson(account, {})).private_key);
      assertSame(bytes, privateKey.export({ type: "pkcs8", format: "der" }));
    }
  });

  test("Web Crypto refuses a PKCS#1 key, and takes it after the manual's command", async () => {
    const pkcs1 = createPrivateKey(key).export({ type: "pkcs1", format: "pem" });
    const algorithm = { name: "RSASSA-PKCS1-v1_5", hash: "SHA-256" };
    const importKey = (pem) =>
      crypto.subtle.importKey("pkcs8", decodePem(pem)[0].bytes, algorithm, false, ["sign"]);
    await expect(importKey(pkcs1)).rejects.toThrow();
    writeFileSync(join(cwd, "pkcs1.pem"), pkcs1);
    const [, command] = /^openssl (.*)/m.exec(readFileSync("docs/pem.md", "utf8"));
    openssl(command.replace("key.pem", "pkcs1.pem"));
    expect((await importKey(readFileSync(join(cwd, "pkcs8.pem")))).type).toBe("private");
  });

  test("a key with the old header fields gives its ciphertext", async () => {
    // Node's own OpenSSL writes it, because the flag for this differs in LibreSSL.
    const legacy = { type: "pkcs1", format: "pem", cipher: "aes-128-cbc", passphrase: "secret" };
    const encrypted = createPrivateKey(key).export(legacy);
    expect(encrypted).toContain("Proc-Type: 4,ENCRYPTED");
    assertSame(
      await read(encrypted),
      Buffer.from(encrypted.split("\n\n")[1].split("-")[0], "base64"),
    );
  });
});
