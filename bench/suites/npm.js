// An index at the size of npm. The documents are streamed in, never written.

import { rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { filesOf } from '../files.js';
import { answerOf, COMMAND, measure } from '../process.js';
import { A_DATE, MUCH_REACHED, MUCH_USED, ONE_PACKAGE, RANGE } from '../questions.js';
import { duration, millions, sizeText } from '../report.js';

export async function npm(setup, report) {
  const { copies, sizes, folder } = setup;
  const all = 10 * sizes.copies;
  const indexOf = (count) => join(folder, `${count}.sieve`);
  const build = (count) =>
    measure([COMMAND, 'index', '--to', indexOf(count), '-q'], copies.bytes('documents', count));
  for (const count of [1, 2]) await build(count);
  const { time, megabytes } = await build(all);

  const questions = {
    filter: [RANGE],
    'filter --name': [ONE_PACKAGE, '*'],
    // The advisories name packages of the first copy alone.
    affected: [filesOf(setup, 1)('advisories.tsv')],
    dependents: [MUCH_USED],
    'resolve --before': [A_DATE],
    reach: [MUCH_REACHED],
  };
  const runs = [];
  for (const [command, words] of Object.entries(questions)) {
    const args = (count) => [COMMAND, ...command.split(' '), ...words, indexOf(count), '-q'];
    // The copies are alike, so the answers on one and on two give the number of rows on all.
    const [one, two] = [await answerOf([...args(1), '-c']), await answerOf([...args(2), '-c'])].map(Number);
    const expected = one + (two - one) * (all - 1);
    const run = await measure([...args(all), '-o', 'tsv']);
    if (run.output.lines - 1 !== expected)
      throw new Error(`${command}: ${run.output.lines - 1} rows, not ${expected}`);
    runs.push({ command, ...run });
  }

  const rows = `${millions(copies.versionCount(all))} versions and ${millions(copies.edgeCount(all))} edges`;
  const size = sizeText(statSync(indexOf(all)).size);
  report.atMost(
    `memory of \`index\` at the size of npm, where it writes ${rows} as ${size} in ${duration(time.median)}`,
    megabytes,
    8000,
    'MB',
  );
  const [largest] = runs.sort((a, b) => b.megabytes - a.megabytes);
  report.atMost(
    `memory of \`${largest.command}\`, the largest of ${runs.length} queries on that index`,
    largest.megabytes,
    500,
    'MB',
  );
  rmSync(indexOf(all));
}
