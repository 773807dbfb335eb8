// The page of examples/upload in Chromium, through a relay that slows, holds or cuts the line.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { buffer } from "node:stream/consumers";
import { afterEach, aroundAll, beforeEach, describe, expect, test } from "vitest";
import { forward } from "../support/forward.js";
import { UPLOAD_SERVERS } from "../support/launchers/upload-servers.js";
import { withRelayedChromium } from "../support/relayed-chromium.js";
import { settle } from "../support/streams.js";
import { temporaryFolder } from "../support/temporary-folder.js";
import { uploadPage } from "../support/upload-page.js";
import { waitUntil } from "../support/waiting.js";

const folder = temporaryFolder();
const SIZES = { photo: 2_400_000, "large photo": 6_700_000, note: 4 };
for (const [name, size] of Object.entries(SIZES))
  writeFileSync(join(folder, name), Buffer.alloc(size));

describe.for(Object.keys(UPLOAD_SERVERS))("on a bad line to the %s server", (kind) => {
  let browser;
  let server;
  let url;
  let tab;
  let page;
  /** What the line does to a request, by its method. Any other request is passed on. */
  let line;

  function relay(request, response) {
    if (line[request.method]) line[request.method](request, response);
    else forward(server.url, request, response);
  }
  aroundAll((runSuite) =>
    withRelayedChromium(kind, {}, relay, (started) => {
      ({ server, url, browser } = started);
      return runSuite();
    }),
  );
  const stored = async () => (await fetch(`${server.url}/files`)).json();
  const storedNames = async () => (await stored()).map(({ name }) => name);
  const pick = (...names) =>
    tab.setInputFiles(
      "input",
      names.map((name) => join(folder, name)),
    );
  const button = (name) => tab.getByRole("button", { name, exact: true });

  beforeEach(async () => {
    line = {};
    tab = await browser.newPage();
    page = uploadPage({ evaluate: (expression) => tab.evaluate(expression) });
    await tab.goto(url);
    await page.expectNotice("Nothing is stored");
  });
  afterEach(async () => {
    await tab.context().close();
    for (const { id } of await stored())
      await fetch(`${server.url}/files/${id}`, { method: "DELETE" });
  });

  /** Gives the server a request whose bytes have all left the browser. */
  function deliver({ method, url: path }, body) {
    const headers = { "Content-Type": "application/json" };
    return fetch(server.url + path, { method, headers, body });
  }

  /** The line takes each request whole. Each function in the result delivers one, and its reply. */
  function hold(method) {
    const held = [];
    line[method] = async (request, response) => {
      const body = await buffer(request);
      held.push(async () => {
        const reply = await deliver(request, body);
        response.writeHead(reply.status).end(await reply.text());
        return reply.status;
      });
    };
    return held;
  }

  /** The server does the work, and the line breaks just before the reply, so many times. */
  function cutReplies(method, count) {
    const statuses = [];
    line[method] = async (request) => {
      const { status } = await deliver(request, await buffer(request));
      if (statuses.push(status) === count) delete line[method];
      request.socket.destroy();
    };
    return statuses;
  }

  test.for(["stays", "is reloaded"])(
    "a cancel holds although every byte still arrives, if the page %s",
    async (fate) => {
      const uploads = hold("POST");
      await pick("photo");
      await waitUntil("the bytes have left", () => uploads.length === 1);
      await button("Cancel photo").click();
      await page.expectUploads(["Cancelled"]);
      if (fate === "is reloaded") await tab.reload();
      expect(await uploads[0]()).toBe(201);
      // This upload comes after anything that the page would still do for the first.
      line = {};
      await pick("note");
      await page.expectStored(["note"]);
      expect(await storedNames()).toEqual(["note"]);
    },
  );

  test("a cancel halfway through a slow upload acts at once, and Retry stores one copy", async () => {
    let arrived = 0;
    let resume;
    const resumed = new Promise((resolve) => (resume = resolve));
    // This is 500 kB/s at four times the speed. At 45%, the line stands still.
    line.POST = async (request) => {
      const stop = 0.45 * request.headers["content-length"];
      try {
        for await (const { length } of request) {
          arrived += length;
          await (arrived < stop ? settle(length / 2000) : resumed);
        }
      } catch {
        // The browser has broken the request off.
      }
    };
    await pick("large photo");
    await waitUntil("45% have arrived", () => arrived > 4_000_000);
    await button("Cancel large photo").click();
    await page.expectUploads(["Cancelled"]);
    line = {};
    await button("Retry large photo").click();
    await page.expectStored(["large photo"]);
    resume();
    expect(await stored()).toMatchObject([{ size: SIZES["large photo"] }]);
  });

  test("a file that is cancelled while another finishes is not listed", async () => {
    const [uploads, confirmations] = [hold("POST"), hold("PUT")];
    await pick("note", "photo");
    await waitUntil("the first has left", () => uploads.length === 1);
    await uploads[0]();
    await waitUntil("both are on the line", () => uploads.length + confirmations.length === 3);
    await page.expectUploads(["Storing", "Step 2"]);
    expect(await button("Cancel note").count()).toBe(0);
    await button("Cancel photo").click();
    expect([await uploads[1](), await confirmations[0]()]).toEqual([201, 200]);
    await page.expectStored(["note"]);
    await page.expectUploads(["Cancelled"]);
    expect([await storedNames(), confirmations.length]).toEqual([["note"], 1]);
  });

  test("a line that breaks before the upload's reply gives one copy", async () => {
    const statuses = cutReplies("POST", 1);
    await pick("photo");
    // Chromium sends a request again by itself, but only if it had reused the connection.
    await tab.locator("#stored a, .failed").waitFor();
    if (await button("Retry photo").count()) await button("Retry photo").click();
    await page.expectStored(["photo"]);
    expect([statuses, await storedNames()]).toEqual([[201], ["photo"]]);
  });

  test("a line that breaks before the confirmation's reply says so, and Retry gives one copy", async () => {
    cutReplies("PUT", Infinity);
    await pick("photo");
    await page.expectUploads(["Not confirmed"]);
    line = {};
    await button("Retry photo").click();
    await page.expectUploads([]);
    expect(await storedNames()).toEqual(["photo"]);
  });

  test("after a draft has expired, Retry sends the file again", async () => {
    line.PUT = (request, response) => {
      line = {};
      request.url = `/files/${crypto.randomUUID()}`;
      forward(server.url, request, response);
    };
    await pick("note");
    await page.expectUploads(["Failed: The upload has expired"]);
    await button("Retry note").click();
    await page.expectStored(["note"]);
  });
});
