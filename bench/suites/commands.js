// Whole processes, from start to exit, on files in the page cache.

import { createReadStream, createWriteStream, rmSync } from 'node:fs';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { createGzip } from 'node:zlib';
import { documentTexts, tableTexts, writeTexts } from '../data.js';
import { COMMAND, here, processContestant, twiceAtOnce } from '../process.js';
import { race } from '../race.js';

const RANGE = '^1.2.3';
const SCRIPT = here('peers/script.js');

async function raceFile(job, texts, { folder, timing }) {
  const path = writeTexts(join(folder, job), texts);
  const zipped = `${path}.gz`;
  await pipeline(createReadStream(path), createGzip({ level: 4 }), createWriteStream(zipped));
  const ours = (file, workers) => [COMMAND, 'filter', RANGE, file, '--quiet', '--workers', workers];
  const expected = processContestant(ours(path, '1'), folder).check();
  const contestants = {
    'one thread': processContestant(ours(path, '1'), folder),
    'two workers': processContestant(ours(path, '2'), folder, expected),
    'half of two processes': twiceAtOnce(ours(path, '1')),
    'careful script': processContestant([SCRIPT, job, path, RANGE], folder, expected),
    'reading alone': processContestant([SCRIPT, 'read', path], folder),
    gzipped: processContestant(ours(zipped, '1'), folder, expected),
    'inflating alone': processContestant([SCRIPT, 'inflate', zipped], folder),
  };
  const times = await race(job, contestants, {
    rounds: Math.min(timing.rounds, 3),
    turnMs: 10 * timing.turnMs,
  });
  for (const file of [path, zipped]) rmSync(file);
  return times;
}

function raceStart({ folder, timing }) {
  const ten = writeTexts(join(folder, 'ten.txt'), ['1.2.3\n2.0.0\n'.repeat(5)]);
  const contestants = {
    'one thread': processContestant([COMMAND, 'filter', RANGE, ten], folder),
    'an empty script': processContestant([writeTexts(join(folder, 'empty.cjs'), [])], folder),
  };
  return race('start', contestants, { ...timing, turnMs: 3 * timing.turnMs });
}

export async function commands(setup, report) {
  const { sample, sizes } = setup;
  const [documents, table] = [
    `${sizes.documentBytes / 1e9} GB of package documents`,
    `${sizes.tableRows / 1e6}M rows of TSV`,
  ];
  const races = {
    [documents]: await raceFile('documents', documentTexts(sample.documents, sizes.documentBytes), setup),
    [table]: await raceFile('table', tableTexts(sample.packages, sizes.tableRows), setup),
  };
  const start = await raceStart(setup);
  report.races(`\`semsieve filter '${RANGE}'\`, whole process, in ms`, { ...races, 'ten lines': start }, 1e6);
  for (const [label, times] of Object.entries(races)) {
    const work = `\`semsieve filter\`, ${label}`;
    const ours = times['one thread'];
    report.faster(
      `${work}, one thread`,
      'a careful `semver` script',
      ours,
      times['careful script'],
      label === table ? 15 : 10,
      work,
    );
    report.within(`${work}, gzipped`, 'inflating alone', times.gzipped, times['inflating alone'], 1.3);
    report.faster(`${work}, two workers`, 'one thread', times['two workers'], ours, 1.6);
  }
  report.within(
    '`semsieve filter`, ten lines',
    'an empty Node script',
    start['one thread'],
    start['an empty script'],
    1.5,
  );
}
