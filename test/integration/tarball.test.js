// The packed package in the runtimes and tools that `npm test` does without.
import { mkdirSync, readdirSync, readFileSync, realpathSync } from "node:fs";
import { join } from "node:path";
import { jsonBody } from "base64-web-streams/json";
import { describe, expect, test } from "vitest";
import { installedTarball, reportInstalled } from "../package/installed.js";
import { SCRIPT_RUNTIMES } from "../support/launchers/processes.js";
import { withDemo } from "../support/launchers/upload-servers.js";
import { run } from "../support/packed-package.js";

describe("the installed tarball", () => {
  const { root, ...project } = installedTarball();
  reportInstalled(project, { runtimes: SCRIPT_RUNTIMES, types: ["workers"] });

  test("has an upload example that runs as a copy, by the commands in its README", async () => {
    const readme = readFileSync("examples/upload/README.md", "utf8");
    const commands = /## Run a copy.*?```sh\n(.*?)\n```/s.exec(readme)[1].split("\n");
    const copy = join(realpathSync(root), "copy");
    mkdirSync(copy);
    expect(commands.pop()).toBe("node server.js");
    for (const command of commands) {
      const [program, ...rest] = command.split(" ").map((word) => word.replace("path/to", root));
      await run(program, rest, copy);
    }
    await withDemo(join(copy, "server.js"), { FOLDER: "" }, async ({ url, folder }) => {
      expect(folder).toBe(join(copy, ".uploads"));
      const body = jsonBody({ name: "a", content: Buffer.from("kiwi") });
      const { id } = await (await body.send(`${url}/files`)).json();
      expect(await (await fetch(`${url}/files/${id}`)).text()).toBe("kiwi");
      expect((await fetch(`${url}/dist/json.js`)).status).toBe(200);
    });
  });

  test("passes publint and arethetypeswrong", async () => {
    const tarball = join(
      root,
      readdirSync(root).find((name) => name.endsWith(".tgz")),
    );
    const check = async (...command) =>
      (await run("npx", [...command, tarball], "test/support/libraries")).stdout;
    expect(await check("publint", "--strict")).toContain("All good");
    expect(await check("attw")).toContain("No problems found");
  });
});
