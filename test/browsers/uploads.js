// Uploads from a browser: files that are picked from disk, and what asking for progress changes.
import { renameSync, rmSync, truncateSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { assertSame } from "../support/checks.js";
import { randomBytes } from "../support/data.js";
import { withFileInput } from "../support/launchers/drivers.js";
import { callIn } from "../support/launchers/index.js";
import { withServer } from "../support/launchers/server.js";
import { temporaryFolder } from "../support/temporary-folder.js";
import { withUploadApi } from "../support/upload-api.js";

const PICKING = new URL("probes/picked-file.js", import.meta.url);
const PARITY = new URL("probes/progress-parity.js", import.meta.url);

const SIZE = 5_000_000;
const [OLD, NEW] = ["o", "n"].map((letter) => letter.repeat(SIZE));

/** WebKit compares a file's times in whole seconds. */
function writeOldFile(path, content) {
  writeFileSync(path, content);
  utimesSync(path, 1e9, 1e9);
}

const replaceWith = (content) => (path) => {
  writeFileSync(`${path}.new`, content);
  renameSync(`${path}.new`, path);
};

const CHANGES = {
  replaced: replaceWith(NEW),
  "replaced by a longer one": replaceWith(`${NEW}more`),
  overwritten: (path) => writeFileSync(path, NEW),
  truncated: (path) => truncateSync(path, SIZE / 2),
  deleted: (path) => rmSync(path),
};

function reportPickedFiles(browser) {
  const folder = temporaryFolder();

  test("large, small and empty files arrive whole, in order", () =>
    withUploadApi((url, requestsTo) =>
      withFileInput(browser, PICKING, async ({ pick, call }) => {
        const sizes = [
          3_000_001,
          0,
          200_000,
          ...Array.from({ length: 20 }, (_, index) => index + 1),
        ];
        const contents = sizes.map((size, seed) => Buffer.from(randomBytes(size, seed + 1)));
        const paths = sizes.map((_, index) => join(folder, String(index).padStart(2, "0")));
        for (const [index, path] of paths.entries()) writeFileSync(path, contents[index]);
        await pick(paths);
        expect(await call("uploadAll", url)).toBe(200);
        const expected = JSON.stringify(contents.map((bytes) => bytes.toString("base64")));
        assertSame(requestsTo("/")[0].text, expected);
      }),
    ));

  test("a file that changes is sent whole, or fails with an error that says so", () => {
    const path = join(folder, "changing");
    const change = ({ url }, response) => {
      CHANGES[decodeURI(url.slice(1))](path);
      response.setHeader("Access-Control-Allow-Origin", "*").end();
    };
    const tryEach = async ({ pick, call }, changes, api, requestsTo) => {
      const outcomeOf = async (way, when, name) => {
        writeOldFile(path, OLD);
        await pick([path]);
        const target = encodeURI(`/file/${way}/${when}/${name}/`);
        const settings = { way, when, changeUrl: `${changes}/${name}`, url: api + target };
        const outcome = await call("upload", settings);
        if (outcome !== "sent") return requestsTo(target).length > 0 ? "sent and failed" : outcome;
        const [{ text }] = requestsTo(target);
        const content = way === "streamOf" ? text : atob(JSON.parse(text));
        return content === OLD ? "old" : content === NEW ? "new" : "mixed or cut";
      };
      for (const way of ["streamOf", "send", "send with progress"]) {
        expect(await outcomeOf(way, "never", "none")).toBe("old");
        for (const name of Object.keys(CHANGES)) {
          for (const when of ["before", "during"]) {
            // Firefox cannot tell that a file of the same size was saved after it was picked.
            const whole = when === "before" && browser === "firefox" ? "new" : "old";
            const outcome = await outcomeOf(way, when, name);
            expect(
              [whole, "NotReadableError", "NotFoundError"],
              `${way}, ${name} ${when}`,
            ).toContain(outcome);
          }
        }
      }
    };
    return withServer(change, (changes) =>
      withUploadApi((api, requestsTo) =>
        withFileInput(browser, PICKING, (page) => tryEach(page, changes, api, requestsTo)),
      ),
    );
  });
}

const EVENTS = ['"é😀"', "0", "150"];
const status = (code) => expect.objectContaining({ status: code });
const answering = (text) =>
  expect.objectContaining({ bytes: String(new Uint8Array(Buffer.from(text))) });

/** What the caller must see, with progress and without. */
const EXPECTED = {
  ...Object.fromEntries([200, 204, 404, 500].map((code) => [`status ${code}`, status(code)])),
  "a binary reply": answering([0xff, 0xfe, 0, 0xc3, 0x28]),
  "events in UTF-8 that name another charset": answering(":é😀\n"),
  "events that name UTF-16": answering(":ok\n"),
  "events that are not UTF-8": answering([0x3a, 0xe9, 0xff, 0x80, 0, 0x0d, 0x0a]),
  "events after a byte-order mark": ":é\n",
  "a URL with escapes": status(200),
  "a server that hangs up": "TypeError",
  "a reply that breaks off": "TypeError",
  "a redirect": "TypeError",
  'redirect: "manual"': status(0),
  'method: "GET"': "TypeError",
  'mode: "same-origin"': "TypeError",
  'mode: "no-cors"': "TypeError",
  "a wrong integrity": "TypeError",
  "no referrer": answering("null"),
  "a referrer policy": answering("null"),
  "the default referrer": status(200),
  "a forbidden header": status(200),
  "twenty replies in a row": ['{"data":[{"b64_json":"a2l3aQ=="}]}'],
  "an abort during json()": "the reason",
  "a timeout during json()": "TimeoutError",
  events: [EVENTS, "closed"],
  "events before a broken connection": [EVENTS, "TypeError"],
  "the same, read late": [EVENTS, "TypeError"],
  "an abort during events": [EVENTS, "the reason"],
  "a cancel during events": [false, true],
  "a bad URL": ["TypeError", 0],
};

const LOST_REASONS = {
  "an abort during json()": "AbortError",
  "a timeout during json()": "AbortError",
};

const LOST_EVENTS = { "the same, read late": [null, "TypeError"] };

/** Where the browser's own `fetch` loses something that we keep. */
const WITHOUT_PROGRESS = {
  chromium: LOST_EVENTS,
  firefox: LOST_REASONS,
  webkit: { ...LOST_REASONS, ...LOST_EVENTS, "an abort during events": [EVENTS, "AbortError"] },
};

/** There, events come whole. */
const WITH_PROGRESS_IN_FIREFOX_WORKER = {
  "events before a broken connection": "TypeError",
  "the same, read late": "TypeError",
  "an abort during events": "the reason",
  "a cancel during events": "the reason",
};

function reportParity(browser, place) {
  test(`asking for progress changes only what the manual lists, in a ${place}`, () =>
    withUploadApi(async (url, requestsTo) => {
      const inWebWorker = place !== "page";
      const outcomes = await callIn(browser, PARITY, { url }, { inWebWorker });
      const withProgress =
        browser === "firefox" && inWebWorker ? WITH_PROGRESS_IN_FIREFOX_WORKER : {};
      expect(Object.keys(outcomes)).toEqual(Object.keys(EXPECTED));
      for (const [name, [plain, watched]] of Object.entries(outcomes)) {
        expect(plain, name).toEqual(WITHOUT_PROGRESS[browser][name] ?? EXPECTED[name]);
        expect(watched, name).toEqual(withProgress[name] ?? EXPECTED[name]);
        if (!WITHOUT_PROGRESS[browser][name] && !withProgress[name])
          expect(watched, name).toEqual(plain);
      }
      // Only XMLHttpRequest has followed the redirect.
      expect(requestsTo("/redirected")).toHaveLength(1);
    }));
}

const SERVICE_WORKER = `onactivate = () => clients.claim();
  onfetch = (event) => event.respondWith(fetch(event.request));`;

function reportSurroundings(browser) {
  const probe = (name) => new URL(`probes/${name}.js`, import.meta.url);

  test("an upload works with web-streams-polyfill as the global streams", () =>
    withUploadApi(async (url) => {
      const outcome = await callIn(browser, probe("streams-polyfill"), { url });
      expect(outcome).toEqual({ size: 4_000_015, events: EVENTS });
    }));

  test("a wrapper of the global fetch does not read a large upload into memory", () =>
    withUploadApi(async (url) => {
      const outcome = await callIn(browser, probe("wrapped-fetch"), { url, size: 30_000_000 });
      expect(outcome.sent).toBe(40_000_004);
      expect(outcome.longestRead).toBeLessThan(1000);
    }));

  test("a placeholder beside a large file is replaced behind a wrapper", () =>
    withUploadApi(async (url) => {
      const settings = { url, size: 30_000_000 };
      const sent = await callIn(browser, probe("placeholder-in-large-body"), settings);
      expect(sent).toBe(40_000_000 + '["","a2l3aQ=="]'.length);
    }));

  test("progress is live by default, and with options that cannot move the file", async () => {
    for (const init of [{}, { cache: "no-store", credentials: "include", mode: "cors" }]) {
      const reports = await callIn(browser, probe("same-origin"), { init });
      expect(reports).toEqual([{ loaded: 12, total: 12, isLive: true }]);
    }
  });

  test("with progress, an option that forbids a redirect keeps the file from another origin", () =>
    withUploadApi(async (other, requestsTo) => {
      const redirects = { "/upload": `${other}/stolen` };
      const outcomes = await callIn(browser, probe("redirected"), {}, { redirects });
      expect(outcomes).toEqual(Array(4).fill("TypeError"));
      expect(requestsTo("/")).toEqual([]);
    }));

  test("no-cors fails across origins, and sends nothing", () =>
    withUploadApi(async (url, requestsTo) => {
      const sending = callIn(browser, probe("same-origin"), { url, init: { mode: "no-cors" } });
      await expect(sending).rejects.toThrow("TypeError");
      expect(requestsTo("/")).toEqual([]);
    }));

  test("progress ends at the total under a service worker", async () => {
    const files = { "service-worker.js": SERVICE_WORKER };
    const reports = await callIn(
      browser,
      probe("same-origin"),
      { hasServiceWorker: true },
      { files },
    );
    expect(reports).toMatchObject([{ loaded: 12, total: 12 }]);
  });
}

export function reportBrowserUploads(browser) {
  describe(`uploads from ${browser}`, () => {
    reportPickedFiles(browser);
    reportSurroundings(browser);
    for (const place of ["page", "Web Worker"]) reportParity(browser, place);
  });
}
