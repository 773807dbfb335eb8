// Runs the README's code on the Node that is there, and checks the links of every page.
import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { bodiesFrom, given } from "../runtimes/suites/docs.js";
import { filesIn, namesFor } from "../support/doc-blocks.js";
import { runScript } from "../support/launchers/processes.js";
import { recipeFolder } from "../support/recipe-folder.js";
import { IMAGES } from "../support/upload-api.js";

const { folder } = recipeFolder();

test("the README's code runs, and its Worker answers", async () => {
  const names = namesFor("dom", "workers").filter((name) => name.startsWith("README"));
  const bodies = await bodiesFrom(async (url) => {
    const script = `${given(url)}
      for (const name of ${JSON.stringify(names)}) {
        const { default: worker } = await import(\`./\${name}.js\`);
        if (worker) console.log(await (await worker.fetch()).text());
      }`;
    const flags = ["--input-type=module", "--eval", script];
    const { stdout } = await runScript("node-here", flags, { cwd: folder });
    expect(stdout).toBe(`${btoa(JSON.stringify(IMAGES))}\n`);
  });
  expect(bodies).toContain(JSON.stringify({ name: "a", content: btoa("kiwi ~~~???") }));
});

test.for(["README.md", ...filesIn("docs", ".md"), ...filesIn("examples", ".md")])(
  "the links in %s lead somewhere",
  (page) => {
    const anchorsIn = (path) =>
      readFileSync(path, "utf8")
        .match(/(?<=^#+ ).*/gm)
        .map((heading) =>
          heading
            .toLowerCase()
            .replace(/[^\w -]/g, "")
            .replaceAll(" ", "-"),
        );
    const links =
      readFileSync(page, "utf8")
        .replace(/^```.*?^```/gms, "")
        .match(/(?<=\]\()[^)]+/g) ?? [];
    const isBroken = (link) => {
      const [file, anchor] = link.split("#");
      const path = file ? join(dirname(page), file) : page;
      return !existsSync(path) || (anchor && !anchorsIn(path).includes(anchor));
    };
    expect(links.filter(isBroken)).toEqual([]);
  },
);
