import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createSecureServer } from "node:http2";
import { join } from "node:path";
import { beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { opensslExecutable } from "../../support/launchers/executables.js";
import { runScript } from "../../support/launchers/processes.js";
import { temporaryFolder } from "../../support/temporary-folder.js";

/** Uploads from Node over HTTP/2, to a server that answers 202 at once and goes on reading. */
export function reportHttp2(runtimes) {
  const folder = temporaryFolder();
  const [key, cert] = ["key.pem", "cert.pem"].map((name) => join(folder, name));
  beforeAll(() => {
    const subject = ["-subj", "/CN=test", "-addext", "subjectAltName=IP:127.0.0.1"];
    const flags = ["req", "-x509", "-newkey", "rsa:2048", "-nodes", "-keyout", key, "-out", cert];
    execFileSync(opensslExecutable(), [...flags, ...subject], { stdio: "ignore" });
  });

  /** Sends the source that this code makes. Gives the length that the server took for a whole body. */
  async function lengthReceived(runtime, source) {
    const server = createSecureServer({ key: readFileSync(key), cert: readFileSync(cert) });
    onTestFinished(() => server.close());
    const received = once(server, "stream").then(async ([stream]) => {
      let length = 0;
      stream.on("data", (chunk) => (length += chunk.length)).respond({ ":status": 202 });
      await once(stream.end("{}"), "close");
      return length;
    });
    await once(server.listen(0, "127.0.0.1"), "listening");
    const script = `import { base64Field, jsonBody } from "base64-web-streams/json";
      // From undici 8 on, HTTP/2 is the default. The Agent is undici 7's: after an early reply,
      // undici 6 breaks off some uploads at random, even those of a plain fetch.
      const isDefault = parseInt(process.versions.undici) >= 8;
      const dispatcher = isDefault ? undefined : new (await import("undici")).Agent({ allowH2: true });
      async function* chunks(end) {
        for (let count = 0; count < 60; count++) {
          await new Promise((resolve) => setTimeout(resolve, 5));
          yield new Uint8Array(100_000);
        }
        end?.();
      }
      const url = "https://127.0.0.1:${server.address().port}";
      await (await jsonBody([${source}]).send(url, { dispatcher })).json();
      setTimeout(() => {}, 60_000);`;
    const env = { ...process.env, NODE_EXTRA_CA_CERTS: cert };
    // The script finds undici only from inside test/.
    const sending = runScript(runtime, ["--input-type=module", "--eval", script], {
      env,
      cwd: "test",
    });
    onTestFinished(() => sending.child.kill());
    return Promise.race([received.catch(({ code }) => code), sending]);
  }

  describe.for(runtimes)("after an early success over HTTP/2 in %s", (runtime) => {
    test.for(["base64Field(chunks(), { size: 6_000_000 })", "chunks()"])(
      "%s arrives whole",
      async (source) => {
        expect(await lengthReceived(runtime, source)).toBe(8_000_004);
      },
    );

    test("a source with a size that fails is a broken request", async () => {
      const source = "base64Field(chunks(() => { throw new Error(); }), { size: 7_000_000 })";
      expect(await lengthReceived(runtime, source)).toBe("ERR_HTTP2_STREAM_ERROR");
    });
  });
}
