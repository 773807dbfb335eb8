import { aroundAll, describe, test } from "vitest";
import { randomBytes } from "../../support/data.js";
import { checksIn } from "../../support/launchers/checks.js";
import { withServer } from "../../support/launchers/server.js";
import { sendPaced } from "../../support/pace.js";
import { CHECKS } from "../probes/bulk.js";

const PROBE = new URL("../probes/bulk.js", import.meta.url);

async function serve({ url }, response) {
  const [, ending, framing, length] = url.split("/");
  const promised = Number(length) + (ending === "whole" ? 0 : 1);
  if (framing === "sized") response.setHeader("Content-Length", promised);
  response.flushHeaders();
  await sendPaced(response, [randomBytes(Number(length))], 16_384);
  if (ending === "whole") response.end();
  // Unlike a reset, this looks to the client like the end of a body.
  if (ending === "cut") response.socket.end();
}

export function reportBulk(runtime, options) {
  const date = options ? `, at the date ${options.compatibilityDate}` : "";
  describe(`bulk over a socket in ${runtime}${date}`, () => {
    let url;
    aroundAll((runSuite) =>
      withServer(serve, (origin) => {
        url = origin;
        return runSuite();
      }),
    );
    const pass = checksIn(runtime, PROBE, () => ({ url }), options);
    for (const name of Object.keys(CHECKS)) test(name, () => pass(name));
  });
}
