// How the time of a question about two ranges grows with their length.

import { subset } from 'semsieve';
import { race } from '../race.js';
import { createRandom } from '../random.js';

/** From 500 to 4,000 alternatives, n log n is a factor of 10.7, and a square one of 64. */
export async function sets({ timing }, report) {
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
  report.job('`subset` on ranges of 4,000 alternatives', times.many, [
    { peer: 'an eighth of the alternatives', time: times.few, within: 12 },
  ]);
}
