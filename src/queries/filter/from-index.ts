// `filter` on an index.

import type { IndexAnswer } from '../../pipeline/job.js';
import { toSet, toSpans } from '../../range/set.js';
import type { Columns } from '../../registry/columns.js';
import { admits, countAdmitted, findRanks, findSpanRanks, matchingRows } from '../../registry/intervals.js';
import { listedRows, type Packages } from '../../registry/rows.js';
import { Unreadable } from '../../source/errors.js';
import { counting, onlyVersions } from '../rows/index-answers.js';
import { type FilterSettings, hasTimes } from './settings.js';

/** The packages whose names start as a glob does, up to its first wildcard. Sorted, and with no overlap. */
function findPackages({ names }: Columns, globs: readonly string[] = ['*']): Packages[] {
  const stretches = globs.map((glob) => {
    const [prefix] = glob.split(/[*?[]/, 1);
    const [first, end] = names.startingWith(prefix);
    return { first, end: prefix === glob ? Math.min(first + 1, end) : end };
  });
  let done = 0;
  return stretches
    .sort((a, b) => a.first - b.first)
    .map((stretch) => {
      const first = Math.max(stretch.first, done);
      done = Math.max(stretch.end, first);
      return { first, end: done };
    });
}

export function filterIndex(settings: FilterSettings, columns: Columns): IndexAnswer<undefined> {
  const { alternatives, includePrerelease, invert = false, globs, extreme, output } = settings;
  if (output === 'packuments')
    throw new Unreadable('--output packuments needs package documents, and an index does not keep them');
  const set = toSet(alternatives, includePrerelease);
  const ranks = includePrerelease ? findSpanRanks(columns, toSpans(set)) : findRanks(columns, set);

  if (output === undefined && globs === undefined && extreme === undefined && settings.before === undefined) {
    const { oddRows } = columns.raw;
    let count = invert
      ? columns.totals.versions - countAdmitted(columns, ranks)
      : countAdmitted(columns, ranks);
    // The job itself decides about these.
    for (let odd = 0; odd < oddRows.length; odd++)
      if (admits(columns, ranks, oddRows.at(odd)) !== invert) count--;
    return onlyVersions(columns, [], counting(count, undefined));
  }

  function* candidates(): Generator<number> {
    for (const packages of findPackages(columns, globs)) {
      if (invert) yield* listedRows(columns, packages);
      else for (let id = packages.first; id < packages.end; id++) yield* matchingRows(columns, id, ranks);
    }
  }
  return onlyVersions(columns, candidates(), [], hasTimes(settings));
}
