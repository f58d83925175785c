import { spawnSync } from 'node:child_process';
import * as vlt from '@vltpkg/semver';
import semver from 'semver';
import { here, selfTimedContestant } from '../process.js';

function countWhere(items, range) {
  let count = 0;
  for (let index = 0; index < items.length; index++) if (range.test(items[index])) count++;
  return count;
}

/** The two libraries, each with the range built once and an object parsed for each row beforehand. */
export function onParsed(versions) {
  const parsed = {
    semver: versions.map((version) => semver.parse(version)).filter(Boolean),
    vlt: versions.map((version) => vlt.parse(version)).filter(Boolean),
  };
  const build = {
    semver: (text) => new semver.Range(text),
    vlt: (text) => vlt.parseRange(text),
  };
  return (library, text) => {
    const range = build[library](text);
    return () => countWhere(parsed[library], range);
  };
}

export const BUN_VERSION = spawnSync('bun', ['--version'], { encoding: 'utf8' }).stdout?.trim();

/** A contestant, if Bun is installed. `file` has the lines that the job works on. */
export const inBun = (job, file, units, expected) =>
  BUN_VERSION && selfTimedContestant(['bun', here('peers/bun.js'), job, file], units, expected);
