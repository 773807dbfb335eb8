import { beforeAll, describe, expect, test } from "vitest";
import { callIn } from "../../support/launchers/index.js";
import { withUploadApi } from "../../support/upload-api.js";
import { CHECKS } from "../probes/server-sending.js";

const PROBE = new URL("../probes/server-sending.js", import.meta.url);

export function reportServerSending(runtime) {
  describe(`streaming a body from ${runtime}`, () => {
    let failures;
    let requestsTo;
    beforeAll(() =>
      withUploadApi(async (url, given) => {
        requestsTo = given;
        failures = await callIn(runtime, PROBE, { url });
      }),
    );

    test.for(Object.keys(CHECKS))("%s", (name) => expect(failures[name]).toBeNull());

    test("a server that accepts early gets the whole body, or a broken request", () => {
      const whole = 4 * Math.ceil(2 ** 25 / 3) + '[""]'.length;
      for (const name of ["sized", "unsized"]) {
        const [{ isWhole, size }] = requestsTo(`/accepting/${name}`);
        const counted = Number(requestsTo(`/counted/${name}`)[0].path.split("/").at(-1));
        expect(isWhole, name).toBe(size === whole);
        // Node and Bun give up when the reply ends, unless they have finished by then.
        if (["deno", "workerd"].includes(runtime)) expect(size).toBe(whole);
        expect(counted === whole, name).toBe(isWhole);
      }
    });

    test("a reply that nobody reads is not buffered", () => {
      const written = requestsTo("/endless").map((record) => record.written);
      expect(written).toHaveLength(2);
      // The sockets' own buffers hold a few megabytes.
      expect(Math.max(...written)).toBeLessThan(2 ** 25);
    });

    test("the global fetch sends the file", () => {
      const texts = requestsTo("/global").map(({ text }) => text);
      expect(texts).toEqual(Array(5).fill('["a2l3aQ=="]'));
    });
  });
}
