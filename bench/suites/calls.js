// Single calls of the library, beside their namesakes in other libraries.

import { join } from 'node:path';
import * as vlt from '@vltpkg/semver';
import * as semsieve from 'semsieve';
import semver from 'semver';
import * as verkit from 'verkit';
import { freshStrings, versionsOf, writeTexts } from '../data.js';
import { inBun } from '../peers/libraries.js';
import { here, selfTimedContestant } from '../process.js';
import { race } from '../race.js';
import { createRandom } from '../random.js';
import { fastest } from '../report.js';

const LIBRARIES = {
  semsieve,
  '`semver`': semver,
  vlt,
  verkit: {
    ...verkit,
    intersects: verkit.rangesIntersect,
    subset: verkit.isRangeSubset,
    valid: verkit.normalize,
  },
};

/** vlt's `valid` gives a boolean, where the others give the version. */
const agree = (ours, theirs) => ours === theirs || (theirs === true && Boolean(ours));

/** The libraries differ in corners, so only the arguments on which all agree are timed. Returns those. */
async function raceCall({ name, work, inputs, faster }, timing, report) {
  const entries = Object.entries(LIBRARIES).filter(([, library]) => library[name]);
  const agreed = inputs.filter((args) =>
    entries.every(([, library]) => agree(LIBRARIES.semsieve[name](...args), library[name](...args))),
  );
  if (agreed.length < inputs.length / 2) throw new Error(`${name}: the libraries disagree on most arguments`);
  const contestants = entries.map(([label, { [name]: call }]) => [
    label,
    {
      run: () => agreed.reduce((count, args) => count + (call(args[0], args[1]) ? 1 : 0), 0),
      units: agreed.length,
    },
  ]);
  const { semsieve: ours, ...times } = await race(name, Object.fromEntries(contestants), timing);
  const peers = Object.entries(times).map(([peer, time]) => ({ peer, time }));
  const best = fastest(peers);
  report.job(work, ours, [{ ...best, faster }, ...peers.filter((other) => other !== best)]);
  return agreed;
}

async function raceFirstCall(timing, report) {
  const names = { semsieve: 'semsieve', '`semver`': 'semver', vlt: '@vltpkg/semver', verkit: 'verkit' };
  const contestants = Object.entries(names).map(([label, name]) => [
    label,
    selfTimedContestant([process.execPath, here('peers/first-call.js'), name], 1, true),
  ]);
  const { semsieve: ours, ...times } = await race('import', Object.fromEntries(contestants), timing);
  report.job(
    'Import the library and call `satisfies` once',
    ours,
    Object.entries(times).map(([peer, time]) => ({
      peer,
      time,
      faster: peer === '`semver`' ? 2 : undefined,
    })),
  );
}

/** Bun's own matcher is not exactly `semver`, so the pairs on which it differs are left out first. */
async function raceInBun(all, { folder, timing }, report) {
  const write = (pairs) =>
    writeTexts(join(folder, 'pairs.tsv'), [pairs.map((pair) => pair.join('\t')).join('\n')]);
  const answers = inBun('own satisfies', write(all))?.check();
  if (answers === undefined) return;
  const pairs = all.filter((pair, index) => semsieve.satisfies(...pair) === answers[index]);
  const [file, expected] = [write(pairs), pairs.map((pair) => semsieve.satisfies(...pair))];
  const [ours, own] = ['our satisfies', 'own satisfies'].map((job) =>
    inBun(job, file, pairs.length, expected),
  );
  const times = await race('satisfies in Bun', { ours, own }, timing);
  report.job('`satisfies` on a new range, inside Bun', times.ours, [
    { peer: '`Bun.semver`', time: times.own },
  ]);
}

export async function calls(setup, report) {
  const { sample, sizes, timing } = setup;
  const random = createRandom(19);
  const ranges = freshStrings(sample.ranges).slice(0, sizes.calls);
  const versions = freshStrings(
    random.shuffled(versionsOf(sample.packages, sizes.strings)).slice(0, sizes.calls),
  );
  const pairs = ranges.map((range) => [range, random.pick(ranges)]);
  const call = (name, work, inputs, faster) => raceCall({ name, work, inputs, faster }, timing, report);

  await raceFirstCall(timing, report);
  const tests = ranges.map((range, index) => [versions[index], range]);
  await raceInBun(await call('satisfies', '`satisfies` on a new range', tests, 2), setup, report);
  await call('intersects', '`intersects` on two new ranges', pairs, 1.5);
  await call('subset', '`subset` on two new ranges', pairs, 2);
  await call(
    'valid',
    '`valid`',
    versions.map((version) => [version]),
    1.5,
  );
  await call(
    'compare',
    '`compare`',
    versions.map((version) => [version, random.pick(versions)]),
    1.5,
  );
}
