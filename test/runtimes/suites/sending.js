import { beforeAll, describe, expect, test } from "vitest";
import { assertSame } from "../../support/checks.js";
import { BROWSERS } from "../../support/launchers/browsers.js";
import { callIn } from "../../support/launchers/index.js";
import { withServer } from "../../support/launchers/server.js";
import { withUploadApi } from "../../support/upload-api.js";
import { BYTES, CHECKS, NAME } from "../probes/send.js";

const PROBE = new URL("../probes/send.js", import.meta.url);
const EXPECTED = JSON.stringify({ name: NAME, content: Buffer.from(BYTES).toString("base64") });
const LENGTH = String(Buffer.byteLength(EXPECTED));

/** Sends from a runtime over a socket, and reports what both ends saw. */
export function reportSending(runtime) {
  describe(`sending from ${runtime}`, () => {
    let failures;
    let requestsTo;
    beforeAll(() =>
      withUploadApi(async (url, given) => {
        requestsTo = given;
        // A server of our own, which hangs up on everyone.
        const hangUp = (request) => request.socket.destroy();
        failures = await withServer(hangUp, (closedUrl) =>
          callIn(runtime, PROBE, { url, closedUrl }),
        );
      }),
    );

    test.for(Object.keys(CHECKS))("%s", (name) => expect(failures[name]).toBeNull());

    test("the server gets the right bytes, type and length", () => {
      const sized = [...requestsTo("/flaky"), ...requestsTo("/uploads")];
      expect(sized).toHaveLength(6);
      for (const { method, headers, text } of sized) {
        assertSame(text, EXPECTED);
        expect([method, headers["content-type"], headers["content-length"]]).toEqual([
          "POST",
          "application/json",
          LENGTH,
        ]);
      }
      expect(requestsTo("/stream")).toHaveLength(2);
      for (const { method, headers, text } of requestsTo("/stream")) {
        assertSame(text, EXPECTED);
        expect([method, headers["content-type"], headers["x-key"]]).toEqual([
          "PUT",
          "application/vnd.api+json",
          "dummy",
        ]);
        expect(headers["content-length"]).toBe(BROWSERS.includes(runtime) ? LENGTH : undefined);
      }
    });

    test("the server gets a searched Request unchanged", () => {
      const texts = requestsTo("/searched").map(({ text }) => text);
      expect(texts).toEqual([expect.stringContaining("\r\n\r\nkiwi\r\n--"), "kiwi", "kiwi", ""]);
    });

    test("the server never gets a failed body as a whole one", () => {
      const failed = ["/failing", "/aborted", "/twice"].flatMap(requestsTo);
      expect(failed.filter(({ isWhole }) => isWhole).map(({ path }) => path)).toEqual([]);
    });
  });
}
