// What the vitest configs of all the test commands share.
import { fileURLToPath } from "node:url";

const pathTo = (relative) => fileURLToPath(new URL(`../../${relative}`, import.meta.url));
const setUp = (name) => pathTo(`test/support/setup/${name}.js`);

// Limits against a hang. No test measures speed.
const ONE_MINUTE = { testTimeout: 60_000, hookTimeout: 60_000 };
/** A case may convert gigabytes, and a hook may build an application. */
export const LONGER = { testTimeout: 300_000, hookTimeout: 600_000 };

export const SMALL_CASES = setUp("small-cases");

/** Runs the files of the conformance suite as ordinary vitest tests. */
export const CONFORMANCE = {
  include: ["test/conformance/**/*.js"],
  exclude: ["test/conformance/{index,registry,collector}.js"],
  alias: [{ find: "./collector.js", replacement: "vitest" }],
  // To run the long cases of a file, pass --tagsFilter=long.
  tagsFilter: ["!long"],
  // In the other runtimes too, the whole suite shares one process.
  isolate: false,
};

/** The tests of one folder in `test/`, on the built package. */
export const onBuild = (name, settings = {}) => ({
  test: {
    name,
    include: [`test/${name}/*.test.js`],
    // Node loads the built files itself. In watch mode, vitest would serve them from its cache.
    server: { deps: { external: [/\/dist\//] } },
    setupFiles: [setUp("hangs")],
    ...ONE_MINUTE,
    ...settings,
  },
});

/** The conformance suite on `src/`. */
export const onSource = (...setupFiles) => ({
  test: {
    name: "source",
    ...CONFORMANCE,
    alias: [
      ...CONFORMANCE.alias,
      { find: /^base64-web-streams$/, replacement: pathTo("src/index.ts") },
      { find: /^base64-web-streams\/(.*)/, replacement: pathTo("src/$1.ts") },
    ],
    setupFiles: [setUp("source"), ...setupFiles],
    ...ONE_MINUTE,
  },
});

/** `installs` names files in test/support/setup/. They run first, so that no two tests race to install. */
export const tier = (installs, projects) => ({
  test: {
    root: pathTo(""),
    globalSetup: [...installs, "build"].map(setUp),
    projects,
    maxWorkers: 2,
    tags: [{ name: "long", timeout: LONGER.testTimeout }],
    forceRerunTriggers: ["**/src/**"],
    coverage: { include: ["src/**"], exclude: ["src/engines/assembly/**"] },
  },
});
