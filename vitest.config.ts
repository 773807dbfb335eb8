import { playwright } from "@vitest/browser-playwright";
import { defineConfig } from "vitest/config";
import { ISOLATION_HEADERS } from "./test/support/launchers/browsers.js";
import { installedChromium } from "./test/support/launchers/executables.js";

// Limits against a hang. No test measures speed.
const timeouts = { testTimeout: 300_000, hookTimeout: 600_000 };

const IN_CHROMIUM = ["test/browsers/chromium-page.test.js"];

export default defineConfig({
  test: {
    maxWorkers: 2,
    projects: [
      {
        test: {
          name: "host",
          include: ["test/{runtimes,integration,package,browsers}/*.test.js"],
          exclude: IN_CHROMIUM,
          ...timeouts,
        },
      },
      {
        test: {
          name: "extended",
          include: ["test/extended/*.test.js"],
          fileParallelism: false,
          ...timeouts,
        },
      },
      {
        test: {
          name: "older",
          include: ["test/older/*.test.js"],
          fileParallelism: false,
          ...timeouts,
        },
      },
      {
        server: { headers: ISOLATION_HEADERS },
        test: {
          name: "chromium",
          include: IN_CHROMIUM,
          ...timeouts,
          browser: {
            enabled: true,
            headless: true,
            screenshotFailures: false,
            api: { host: "127.0.0.1" },
            provider: playwright({ launchOptions: { executablePath: installedChromium() } }),
            instances: [{ browser: "chromium" }],
          },
        },
      },
    ],
  },
});
