// The manual's recipe that passes an upload on, in each server runtime.
import { expect, test } from "vitest";
import { assertSame } from "../support/checks.js";
import { randomBytes } from "../support/data.js";
import { SCRIPT_RUNTIMES } from "../support/launchers/processes.js";
import { withHandler } from "../support/launchers/web-servers.js";
import { postPatiently } from "../support/patient-client.js";
import { withUploadApi } from "../support/upload-api.js";

const content = Buffer.from(randomBytes(3_000_000)).toString("base64");

test.for([...SCRIPT_RUNTIMES, "workerd"])("passOn sends only a whole file in %s", (runtime) =>
  withUploadApi((api, requestsTo) => {
    const code = `import { passOn } from "./pass-on.js";
       const handle = (request) =>
         passOn(request, "${api}" + new URL(request.url).pathname).then(
           (upload) => Response.json(upload),
           (error) => error.getResponse(),
         );`;
    return withHandler(runtime, code, {}, async ({ url }) => {
      const name = 'a "b"';
      const rows = [
        ["/good", { name, content }, 200, "name"],
        ["/late", { content, name }, 400, "name before content"],
        ["/bad", { name, content: `${content}!` }, 400, "invalid character"],
        ["/none", { name, content: null }, 400, "/content"],
        ["/status/403", { name, content }, 502, "refused"],
      ];
      for (const [path, document, status, words] of rows) {
        const reply = await postPatiently(url + path, Buffer.from(JSON.stringify(document)));
        expect(reply).toEqual({ status, text: expect.stringContaining(words) });
      }
      const whole = requestsTo("/").filter(({ isWhole }) => isWhole);
      expect(whole.map(({ path }) => path)).toEqual(["/good", "/status/403"]);
      assertSame(whole[0].text, JSON.stringify({ name, content }));
    });
  }),
);
