import { launchChromium } from "./launchers/browsers.js";
import { withServer } from "./launchers/server.js";
import { UPLOAD_SERVERS } from "./launchers/upload-servers.js";

/**
 * Runs a server of examples/upload, a relay and Chromium while `use({ server, url, browser })` runs.
 * `url` is the relay's.
 */
export const withRelayedChromium = (kind, variables, relay, use) =>
  UPLOAD_SERVERS[kind](variables, (server) =>
    withServer(relay, async (url) => {
      const browser = await launchChromium();
      await use({ server, url, browser }).finally(() => browser.close());
    }),
  );
