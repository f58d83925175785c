// Questions about two ranges.

import { intersects, subset } from 'semsieve';
import semver from 'semver';
import { race } from '../race.js';
import { createRandom } from '../random.js';

/** `semver` contradicts its own `satisfies` on some pairs, so only those on which both agree are timed. */
async function racePairs({ sample: { ranges }, sizes, timing }, report) {
  const random = createRandom(19);
  const drawn = Array.from({ length: sizes.edges / 20 }, () => [random.pick(ranges), random.pick(ranges)]);
  const distinct = [...new Map(drawn.map((pair) => [pair.join('\n'), pair])).values()];
  const semsieve = { intersects, subset };
  for (const name of ['intersects', 'subset']) {
    const pairs = distinct.filter((pair) => semsieve[name](...pair) === semver[name](...pair));
    const contestant = (library) => ({
      run: () => pairs.map(([a, b]) => library[name](a, b)),
      units: pairs.length,
    });
    const times = await race(name, { ours: contestant(semsieve), semver: contestant(semver) }, timing);
    report.job(`\`${name}\`, a pair of real ranges`, times.ours, [
      { peer: '`semver`', time: times.semver, faster: 2 },
    ]);
  }
}

/** From 500 to 4,000 alternatives, n log n is a factor of 10.7, and a square one of 64. */
async function raceGrowth({ timing }, report) {
  // The texts differ, so that no parsed range is remembered.
  let turn = 0;
  // Both take as many alternatives in a run, so that each bears its share of collecting garbage.
  const contestant = (count, calls) => {
    const alternatives = createRandom(count).shuffled(
      Array.from({ length: count }, (_, at) => `~${2 * at}.1`),
    );
    const isSubset = () => {
      const range = [...alternatives, `0.1.${turn++}`].join('||');
      return subset(range, `${range}||1`);
    };
    return { run: () => Array.from({ length: calls }).every(isSubset), expected: true, units: calls };
  };
  const contestants = { few: contestant(500, 32), many: contestant(4000, 4) };
  const times = await race('growth', contestants, { ...timing, rounds: 3 * timing.rounds });
  report.job('`subset`, 4,000 alternatives', times.many, [
    { peer: '500 alternatives', time: times.few, within: 12 },
  ]);
}

export async function sets(setup, report) {
  await racePairs(setup, report);
  await raceGrowth(setup, report);
}
