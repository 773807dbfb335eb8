import { Base64DecoderStream, Base64EncoderStream, MIME } from "base64-web-streams";
import { simdEngine } from "base64-web-streams/engines";
import { assertSame } from "../../support/checks.js";
import { randomBytes } from "../../support/data.js";
import { through } from "../../support/streams.js";

/** Lists the page's violations. The `prelude` has been collecting them since before any import. */
export default async function run({ triesSimd }) {
  const engine = triesSimd ? simdEngine() : undefined;
  const bytes = randomBytes(100_000);
  const stages = [
    new Base64EncoderStream({ ...MIME, engine }),
    new Base64DecoderStream({ engine }),
  ];
  assertSame(await through([bytes], ...stages), bytes);

  // Reports come in order, so once a deliberate one is here, so are all the others.
  await new Promise((resolve) => {
    addEventListener(
      "securitypolicyviolation",
      (event) => event.blockedURI === "inline" && resolve(),
    );
    document.head.append(Object.assign(document.createElement("script"), { text: "0" }));
  });
  return { engine: typeof engine, violations: globalThis.violations.slice(0, -1) };
}
