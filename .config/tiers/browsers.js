import { playwright } from "@vitest/browser-playwright";
import { ISOLATION_HEADERS } from "../../test/support/launchers/browsers.js";
import { chromiumExecutable } from "../../test/support/launchers/executables.js";
import { LONGER, onBuild, tier } from "./shared.js";

const CHROMIUM_PAGE = "test/browsers/chromium-page.test.js";

const inChromiumPage = {
  server: { headers: ISOLATION_HEADERS },
  ...onBuild("browsers-page", {
    ...LONGER,
    include: [CHROMIUM_PAGE],
    // A page has no processes to end.
    setupFiles: [],
    browser: {
      enabled: true,
      headless: true,
      screenshotFailures: false,
      api: { host: "127.0.0.1" },
      provider: playwright({ launchOptions: { executablePath: chromiumExecutable() } }),
      instances: [{ browser: "chromium" }],
    },
  }),
};

export default tier(
  ["runtimes", "libraries"],
  [onBuild("browsers", { ...LONGER, exclude: [CHROMIUM_PAGE] }), inChromiumPage],
);
