import { assertSame } from "../support/checks.js";
import { join, randomBytes, utf8 } from "../support/data.js";
import { settle } from "../support/streams.js";

const SAMPLE_MILLISECONDS = 25;

export const median = (values) =>
  values.toSorted((first, second) => first - second)[values.length >> 1];

function shuffled(items, seed) {
  const left = [...items];
  return Array.from(
    randomBytes(items.length, seed),
    (byte) => left.splice(byte % left.length, 1)[0],
  );
}

async function time(contestant, passes) {
  const start = performance.now();
  await contestant.run(passes);
  return performance.now() - start;
}

/** Warms the contestant up, and finds how many passes fill a sample. */
async function calibrate(contestant) {
  let passes = 1;
  for (let fullSamples = 0; fullSamples < 3; ) {
    if ((await time(contestant, passes)) >= SAMPLE_MILLISECONDS) fullSamples++;
    else passes = Math.ceil(passes * 1.5);
  }
  return passes;
}

async function isRight({ output, expected }) {
  const asBytes = (value) => (typeof value === "string" ? utf8(value) : value);
  try {
    assertSame(asBytes(join(await output())), asBytes(expected));
    return true;
  } catch {
    return false;
  }
}

/**
 * Times contestants in turns, so that a noisy moment falls on them all. Each has `output()` to
 * check against `expected`, `run(passes)` to time, and the `size` in bytes of one pass.
 *
 * Gives each one's median speed in GB/s, and its median ratio to each of the others.
 */
export async function compete(contestants, rounds) {
  const results = {};
  const field = [];
  for (const [name, contestant] of Object.entries(contestants)) {
    if (await isRight(contestant))
      field.push({ name, contestant, passes: await calibrate(contestant), speeds: [] });
    else if (contestant.isRival) results[name] = { isWrong: true };
    else throw new Error(`${name} gave the wrong output`);
  }
  for (let round = 0; round < rounds; round++) {
    // Each leaves its garbage to the next, so none may follow another more often than by chance.
    for (const { contestant, passes, speeds } of shuffled(field, round + 1)) {
      await settle(0);
      speeds.push((contestant.size * passes) / (await time(contestant, passes)) / 1e6);
    }
  }
  for (const { name, speeds } of field) {
    const ratios = field.map((other) => [
      other.name,
      median(speeds.map((speed, round) => speed / other.speeds[round])),
    ]);
    results[name] = { speed: median(speeds), over: Object.fromEntries(ratios) };
  }
  return results;
}

/** The median of what `measure` gives for each name, over rounds in shuffled order. */
export async function inTurns(names, rounds, measure) {
  const samples = Object.fromEntries(names.map((name) => [name, []]));
  for (let round = 0; round < rounds; round++) {
    for (const name of shuffled(names, round + 1)) samples[name].push(await measure(name));
  }
  return Object.fromEntries(names.map((name) => [name, median(samples[name])]));
}

/** The longest time, in milliseconds, for which a page runs no timer. */
export async function longestPause(run) {
  let longest = 0;
  let last = performance.now();
  const tick = () => {
    longest = Math.max(longest, performance.now() - last);
    last = performance.now();
  };
  const timer = setInterval(tick);
  await run();
  tick();
  clearInterval(timer);
  return longest;
}
