// `affected` on an index.

import { type Advisory, alternativesOfAdvisory, EVERY_PACKAGE } from '../npm/advisory.js';
import { isPackageName } from '../npm/spec.js';
import type { Shortcut } from '../pipeline/job.js';
import type { Columns } from '../registry/columns.js';
import { matchingRows, ranksOf } from '../registry/intervals.js';
import { onlyVersions } from './index-answers.js';

/** Undefined if every package must be looked at. */
export function affectedInIndex(
  {
    advisories,
    unchecked,
  }: { readonly advisories: readonly Advisory[]; readonly unchecked: readonly string[] },
  columns: Columns,
): Shortcut<string[]> | undefined {
  const byName = new Map<string, Advisory[]>();
  // Any row of an unchecked package shows the job that the index has it.
  const standIns = unchecked.map((name) => ({ id: '', name, range: '*' }));
  for (const advisory of advisories.concat(standIns)) {
    if (!byName.get(advisory.name)?.push(advisory)) byName.set(advisory.name, [advisory]);
  }
  if (byName.has(EVERY_PACKAGE)) return undefined;

  // One package at a time and in the order of the file, so that no page is read twice.
  function* covered(): Generator<number> {
    // The rows under any other name are odd ones, which the job gets anyway. These sort as their bytes do.
    for (const name of [...byName.keys()].filter(isPackageName).sort()) {
      const id = columns.find(name);
      if (id < 0) continue;
      const lists = (byName.get(name) ?? []).map((advisory) =>
        matchingRows(columns, id, ranksOf(columns, alternativesOfAdvisory(advisory), true)),
      );
      yield* lists.length === 1 ? lists[0] : Uint32Array.from(new Set(lists.flat())).sort();
    }
  }
  return onlyVersions(columns, covered());
}
