// `affected` on an index.

import { type Advisory, EVERY_PACKAGE, groupByPackage } from '../../npm/advisory.js';
import { isPackageName } from '../../npm/spec.js';
import type { IndexAnswer } from '../../pipeline/job.js';
import type { Columns } from '../../registry/columns.js';
import { findCovered } from '../../registry/covered.js';
import { counting, onlyVersions } from '../rows/index-answers.js';
import { findMentioned } from '../rows/mentioned.js';

/** Undefined if every package must be looked at. */
export function affectedInIndex(
  {
    advisories,
    mentions,
  }: { readonly advisories: readonly Advisory[]; readonly mentions: readonly string[] },
  columns: Columns,
): IndexAnswer<string[]> | undefined {
  const byName = groupByPackage(advisories);
  if (byName.has(EVERY_PACKAGE)) return undefined;

  // One package at a time and in the order of the file, so that no page is read twice.
  function* covered(): Generator<number> {
    // The rows under any other name are odd ones, which the job gets anyway. These sort as their bytes do.
    for (const name of [...byName.keys()].filter(isPackageName).sort()) {
      if (columns.find(name) < 0) continue;
      const lists = (byName.get(name) ?? [])
        .flatMap((advisory) => findCovered(columns, name, advisory.versions))
        .map(({ rows }) => rows);
      yield* lists.length === 1 ? lists[0] : Uint32Array.from(new Set(lists.flat())).sort();
    }
  }
  return onlyVersions(columns, covered(), counting(0, findMentioned(columns, mentions)));
}
