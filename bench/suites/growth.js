// Four times the input should take about four times as long, on registries of any shape.

import { join } from 'node:path';
import { writeTexts } from '../data.js';
import { COMMAND, processContestant } from '../process.js';
import { race } from '../race.js';
import { BAD_RELEASE, SHAPES, shapeText } from '../shapes.js';

function contestantsOn(shape, size, folder) {
  const path = writeTexts(join(folder, `shape-${size}.ndjson`), [shapeText(shape, size)]);
  const [index, rows] = [join(folder, `shape-${size}.sieve`), String(SHAPES[shape].rows(size))];
  const reach = (file) => [COMMAND, 'reach', BAD_RELEASE, file, '--since', '2019-01-01', '-cq'];
  return {
    'reach --since': processContestant(reach(path), rows),
    index: processContestant([COMMAND, 'index', path, '--to', index, '-q'], rows, reach(index)),
  };
}

export async function growth({ sizes, folder, timing }, report) {
  const races = [];
  const briefly = { ...timing, rounds: Math.min(timing.rounds, 3), patienceMs: timing.patienceMs / 4 };
  for (const shape of Object.keys(SHAPES)) {
    const [small, large] = [1, 4].map((factor) => contestantsOn(shape, factor * sizes.shape, folder));
    for (const command of Object.keys(small)) {
      const label = `\`${command}\` on \`${shape}\``;
      const times = await race(label, { small: small[command], large: large[command] }, briefly);
      races.push({ label, ratio: times.large.median / times.small.median, ...times });
    }
  }
  const [{ label, small, large }] = races.sort((a, b) => b.ratio - a.ratio);
  report.job(`${label}, which grows fastest of ${races.length} awkward jobs`, large, [
    { peer: 'a quarter of the input', time: small, within: 6 },
  ]);
}
