// `filter` on an index.

import type { Shortcut } from '../../pipeline/job.js';
import type { Columns } from '../../registry/columns.js';
import { admits, countAdmitted, matchingRows, ranksOf } from '../../registry/intervals.js';
import { listedRows, type Packages } from '../../registry/rows.js';
import { Unreadable } from '../../source/errors.js';
import { counting, onlyVersions } from '../index-answers.js';
import type { FilterSettings } from './settings.js';

/** The packages whose names start as a glob does, up to its first wildcard. Sorted, and with no overlap. */
function packagesOf({ names }: Columns, globs: readonly string[] = ['*']): Packages[] {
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

export function filterIndex(settings: FilterSettings, columns: Columns): Shortcut<undefined> {
  const { alternatives, includePrerelease, invert = false, globs, extreme, output } = settings;
  if (output === 'packuments')
    throw new Unreadable('--output packuments needs package documents, and an index does not keep them');
  const ranks = ranksOf(columns, alternatives, includePrerelease);

  if (output === undefined && globs === undefined && extreme === undefined) {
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
    for (const packages of packagesOf(columns, globs)) {
      if (invert) yield* listedRows(columns, packages);
      else for (let id = packages.first; id < packages.end; id++) yield* matchingRows(columns, id, ranks);
    }
  }
  return onlyVersions(columns, candidates());
}
