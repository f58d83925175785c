// `filter` on an index.

import type { JoinData } from '../../kernel/join.js';
import { coversOthers } from '../../kernel/join.js';
import { stringsOf } from '../../kernel/text.js';
import type { IndexAnswer } from '../../pipeline/job.js';
import { toSet, toSpans } from '../../range/set.js';
import type { Columns } from '../../registry/columns.js';
import type { RankSet } from '../../registry/intervals.js';
import { admits, countAdmitted, findRanks, findSpanRanks, matchingRows } from '../../registry/intervals.js';
import { listedRows, type Packages } from '../../registry/rows.js';
import { Unreadable } from '../../source/errors.js';
import { counting, onlyVersions } from '../rows/index-answers.js';
import { findMentioned } from '../rows/mentioned.js';
import type { Filtered, OneRange } from './settings.js';
import { type FilterSettings, hasTimes, prefixOfGlob } from './settings.js';

/** The packages whose names start as a glob does, up to its first wildcard. Sorted, and with no overlap. */
function findPackages({ names }: Columns, globs: readonly string[] = ['*']): Packages[] {
  const stretches = globs.map((glob) => {
    const prefix = prefixOfGlob(glob);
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

/** The packages that a join names, ascending. */
function findNamed(columns: Columns, { names }: JoinData): Packages[] {
  const ids = Int32Array.from(stringsOf(names), (name) => columns.find(name));
  return Array.from(ids.filter((id) => id >= 0).sort(), (first) => ({ first, end: first + 1 }));
}

function findRangeRanks(columns: Columns, { alternatives, includePrerelease }: OneRange): RankSet {
  const set = toSet(alternatives, includePrerelease);
  return includePrerelease ? findSpanRanks(columns, toSpans(set)) : findRanks(columns, set);
}

/** Without the odd rows, about which the job itself decides. */
function countMatches(columns: Columns, ranks: RankSet, invert: boolean): number {
  const { oddRows } = columns.raw;
  let count = invert
    ? columns.totals.versions - countAdmitted(columns, ranks)
    : countAdmitted(columns, ranks);
  for (let odd = 0; odd < oddRows.length; odd++)
    if (admits(columns, ranks, oddRows.at(odd)) !== invert) count--;
  return count;
}

/** Gives the job only the rows that could match. */
export function filterIndex(settings: FilterSettings, columns: Columns): IndexAnswer<Filtered> {
  const { range, invert = false, globs, extreme, output, deny, before } = settings;
  if (output === 'packuments')
    throw new Unreadable('--output packuments needs package documents, and an index does not keep them');
  const extra = {
    held: undefined,
    isDated: columns.hasTimes,
    met: findMentioned(columns, settings.mentions),
  };
  const ranks = 'packed' in range ? findRangeRanks(columns, range) : undefined;
  if (ranks && [output, globs, extreme, deny, before].every((each) => each === undefined))
    return onlyVersions(columns, [], counting(countMatches(columns, ranks, invert), extra));

  function* candidates(): Generator<number> {
    const isOnlyNamed = 'places' in range && !invert && !coversOthers(range);
    for (const packages of isOnlyNamed ? findNamed(columns, range) : findPackages(columns, globs)) {
      if (invert || !ranks) yield* listedRows(columns, packages);
      else for (let id = packages.first; id < packages.end; id++) yield* matchingRows(columns, id, ranks);
    }
  }
  return onlyVersions(columns, candidates(), counting(0, extra), hasTimes(settings));
}
