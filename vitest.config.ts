import { playwright } from "@vitest/browser-playwright";
import { defineConfig } from "vitest/config";
import { ISOLATION_HEADERS } from "./test/runtimes/browsers.js";
import { chromiumExecutable, npmExecutable } from "./test/runtimes/executables.js";

// Installed here, once, before test files start side by side.
npmExecutable("workerd");
const executablePath = chromiumExecutable();

// Limits against a hang. No test measures speed.
const timeouts = { testTimeout: 300_000, hookTimeout: 600_000 };

const IN_CHROMIUM = ["test/chromium.test.js"];
/** These need more than `npm test` sets up: other browsers and programs, and public test data. */
const EXTENDED = [
  "test/other-browsers.test.js",
  "test/web-platform.test.js",
  "test/key-programs.test.js",
  "test/toolchains.test.js",
];

export default defineConfig({
  test: {
    maxWorkers: 2,
    projects: [
      {
        test: {
          name: "host",
          include: ["test/*.test.js"],
          exclude: [...IN_CHROMIUM, ...EXTENDED],
          ...timeouts,
        },
      },
      { test: { name: "extended", include: EXTENDED, fileParallelism: false, ...timeouts } },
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
            provider: playwright({ launchOptions: { executablePath } }),
            instances: [{ browser: "chromium" }],
          },
        },
      },
    ],
  },
});
