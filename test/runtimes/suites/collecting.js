import { describe, expect, test } from "vitest";
import { withStage } from "../../support/launchers/stage.js";
import { withWorker } from "../../support/launchers/workerd.js";

const PROBE = new URL("../probes/collecting-worker.js", import.meta.url);

/** That a Worker collects chunks must change nothing but the cost. */
export function reportCollecting(runtime) {
  const outcomesOf = (...paths) =>
    withStage(PROBE, (folder) =>
      withWorker(folder, { runtime, durableObject: "Counter" }, async ({ url }) => {
        const outcomes = [];
        for (const path of paths) outcomes.push(await (await fetch(`${url}/${path}`)).json());
        return outcomes;
      }),
    );

  describe(`collecting chunks in ${runtime}`, () => {
    test.for([
      ["blocks no timer in a Durable Object", "blocking"],
      ["has left no timer", "last-timer"],
    ])("a stream that has ended %s", async ([, program]) => {
      const endings = ["small", "closed", "failed", "aborted", "cancelled"];
      const outcomes = await outcomesOf(...endings.map((ending) => `${program}/${ending}`));
      expect(outcomes).toEqual(endings.map(() => "resolved"));
    });

    test("10,000 streams that have ended leave timers for the user", async () => {
      expect(await outcomesOf("timers")).toEqual(["resolved"]);
    });

    test("a Durable Object loses no update, with a small body or as the manual advises", async () => {
      const counts = await outcomesOf("counting/count", "counting/countWithLongBody");
      expect(counts.flat().sort((first, second) => first - second)).toEqual([
        1, 2, 3, 4, 5, 6, 7, 8, 9, 10,
      ]);
    });

    test("what came before a sender's failure is not lost", async () => {
      expect(await outcomesOf("events/60", "events/320", "media-type")).toEqual([
        { documents: 60, bytes: 180, hasFailed: true },
        { documents: 320, bytes: 960, hasFailed: true },
        "a/b",
      ]);
    });

    test("a bad chunk fails its write, and its pipe", async () => {
      const refused = ["INVALID_CHARACTER", "INVALID_CHARACTER"];
      expect(await outcomesOf("bad-chunk/0", "bad-chunk/70")).toEqual([refused, refused]);
    });
  });
}
