// Times contestants side by side: each is first checked for the right answer, and then they take
// turns, round after round, so that whatever disturbs the machine disturbs them all.

import { isDeepStrictEqual } from 'node:util';
import { Bench } from 'tinybench';

function quantile(values, fraction) {
  const sorted = [...values].sort((a, b) => a - b);
  const place = fraction * (sorted.length - 1);
  return sorted[Math.floor(place)] + (place % 1) * (sorted[Math.ceil(place)] - sorted[Math.floor(place)]);
}

/**
 * A contestant is `{ run, units, expected?, check? }`. `run` does `units` of work and gives an answer, which
 * must equal `expected`; `check` gives the answer where `run` does not. One that times itself returns
 * `{ overriddenDuration }`. The result has each one's median in nanoseconds a unit, and its spread:
 * the interquartile range as a share of the median.
 */
export async function race(title, contestants, { rounds, turnMs }) {
  const entries = Object.entries(contestants).filter(([, contestant]) => contestant);
  for (const [name, { run, check = run, expected }] of entries) {
    const answer = await check();
    if (expected !== undefined && !isDeepStrictEqual(answer, expected)) {
      throw new Error(`${title}: ${name} gives a different answer, so it cannot be timed`);
    }
  }
  const turns = new Map(entries.map(([name]) => [name, []]));
  for (let round = 0; round < rounds; round++) {
    const bench = new Bench({ time: turnMs, iterations: 1, warmup: false, throws: true });
    for (const [name, { run }] of round % 2 ? entries.toReversed() : entries)
      bench.add(name, run, { async: false });
    for (const { name, result } of bench.runSync()) turns.get(name).push(result.latency.p50);
  }
  const times = entries.map(([name, { units }]) => {
    const [low, median, high] = [0.25, 0.5, 0.75].map((fraction) => quantile(turns.get(name), fraction));
    return [name, { median: (median * 1e6) / units, spread: (high - low) / median }];
  });
  return Object.fromEntries(times);
}
