// Nightlies that never repeat, beside as many of the same length in which every package has the same few.

import { join } from 'node:path';
import { writeTexts } from '../data.js';
import { Digest } from '../digest.js';
import { keptFile } from '../files.js';
import { COMMAND, processContestant } from '../process.js';
import { race } from '../race.js';
import { millions } from '../report.js';
import { NIGHTLIES_PER_PACKAGE, Nightlies } from '../shapes.js';

const REPEATED_HISTORIES = 30;

const TARGETS = { resolve: { within: 4, megabytes: 700 }, index: { within: 1.4, megabytes: 880 } };

function contestantsOn(histories, { sizes: { nightlyPackages }, cache, folder }) {
  const nightlies = new Nightlies(nightlyPackages, histories);
  const path = keptFile(join(cache, `nightlies-${nightlyPackages}-${histories}.ndjson`), (partial) =>
    writeTexts(partial, nightlies.documents()),
  );
  const expected = new Digest();
  for (const line of nightlies.resolved()) expected.add(Buffer.from(line));
  const index = join(folder, `nightlies-${histories}.sieve`);
  const resolve = (file) => [COMMAND, 'resolve', file, '-q', '-o', 'tsv'];
  return {
    resolve: processContestant(resolve(path), expected.answer),
    index: processContestant([COMMAND, 'index', path, '--to', index, '-q'], expected.answer, resolve(index)),
  };
}

export async function distinct(setup, report) {
  const { nightlyPackages } = setup.sizes;
  const [unique, repeated] = [nightlyPackages, REPEATED_HISTORIES].map((each) => contestantsOn(each, setup));
  const versions = millions(nightlyPackages * NIGHTLIES_PER_PACKAGE);
  for (const [command, { within, megabytes }] of Object.entries(TARGETS)) {
    const times = await race(command, { unique: unique[command], repeated: repeated[command] }, setup.timing);
    report.job(`\`${command}\` on ${versions} versions that never repeat`, times.unique, [
      { peer: 'as many versions that do repeat', time: times.repeated, within },
    ]);
    report.atMost(
      `memory of \`${command}\` on those versions`,
      unique[command].checked.megabytes,
      megabytes,
      'MB',
    );
  }
}
