// `audit --history` beside a search with `git log -G`, and `audit --base` beside a plain `audit`, as whole processes.

import { readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { FORMS, manifestOf } from '../../test/support/inventories.js';
import { git } from '../../test/support/repositories.js';
import { COMMAND, measure, scannerContestant } from '../process.js';
import { drawProject, listReleases } from '../projects.js';
import { race } from '../race.js';
import { createRandom } from '../random.js';
import { figure } from '../report.js';
import { readProject, writeLongHistory } from '../repository.js';

const LOCKFILE = 'pnpm-lock.yaml';
const LISTED = 800;

/** A real project and a real list of compromised packages if the shared data is at hand, and generated ones otherwise. */
function loadInputs({ sample }) {
  const shared = process.env.SEMSIEVE_SHARED;
  if (shared) {
    const list = readFileSync(resolve(shared, 'data/lists/consolidated_iocs.csv'), 'utf8');
    return { origin: 'a real', project: readProject(resolve(shared, 'data/projects/pinia')), list };
  }
  const packages = drawProject(listReleases(sample), createRandom(30));
  const rows = Array.from({ length: LISTED }, (_, index) => `compromised-${index},1.0.0,\n`);
  return {
    origin: 'a generated',
    project: {
      'package.json': JSON.stringify(manifestOf(packages)),
      [LOCKFILE]: FORMS['pnpm 9'].write(packages),
    },
    list: `package_name,package_versions,sources\n${rows.join('')}`,
  };
}

const releasesAt = (root, revision) =>
  git(root, ['show', `${revision}:${LOCKFILE}`]).match(/(?<=^ {2}'?)[@\w][^\s'(]*@\d+\.\d+\.\d+(?='?:)/gm);

/** A release that the lockfile gains in the second half of its history. */
function findLateRelease(root, { commits }) {
  const earlier = new Set(releasesAt(root, `HEAD~${commits / 2}`));
  return releasesAt(root, 'HEAD').find((release) => !earlier.has(release));
}

const commitsOf = (table) => [...new Set(table.match(/\b[\da-f]{40}\b/g))];

export async function history(setup, report) {
  const { folder, sizes, timing } = setup;
  const { origin, project, list } = loadInputs(setup);
  const [root, advisories, unlisted] = ['history', 'compromised.csv', 'others.csv'].map((name) =>
    join(folder, name),
  );
  writeFileSync(unlisted, list);
  writeLongHistory(root, project, LOCKFILE, sizes.history);
  const release = findLateRelease(root, sizes.history);
  writeFileSync(advisories, `${list.trimEnd()}\n${release.replace(/@(?=\d)/, ',')},\n`);

  const args = [COMMAND, 'audit', advisories, root, '--allow-unchecked', '--quiet'];
  const ours = (flags, read) => scannerContestant([process.execPath, ...args, ...flags], read);
  const pattern = `${release.replaceAll('.', '[.]')}[^0-9]`;
  const search = scannerContestant(
    ['git', '-C', root, 'log', '--all', '--format=%H', `-G${pattern}`],
    (text) => commitsOf(text).slice(-1),
  );
  const audit = { ...ours(['--history'], commitsOf), expected: search.check };
  const times = await race('history', { audit, search }, { ...timing, rounds: Math.min(timing.rounds, 3) });
  const { commits, revisions } = sizes.history;
  report.job(
    `\`audit --history\`, ${figure(commits)} commits with ${figure(revisions)} revisions of ${origin} lockfile`,
    times.audit,
    [{ peer: '`git log --all -G`, one name', time: times.search, within: 2 }],
  );
  // Without the added release there is no row, and so the process exits 0.
  const { megabytes } = await measure([...args.with(2, unlisted), '--history']);
  report.atMost('its peak memory', megabytes, 500, 'MB');

  const plain = ours([], String);
  const base = { ...ours(['--base', `HEAD~${commits / 2}`], String), expected: plain.check };
  const gate = await race('base', { base, plain }, timing);
  report.job('`audit --base`, that repository', gate.base, [
    { peer: 'a plain `audit`', time: gate.plain, within: 2 },
  ]);
}
