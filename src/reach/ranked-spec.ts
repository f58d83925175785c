import type { Spec } from '../npm/spec.js';
import type { Columns } from '../registry/columns.js';
import { findRanks, type RankSet } from '../registry/intervals.js';

/** The releases, or else the prereleases, whose ranks are from `low` up to `high`. */
export interface RankInterval {
  readonly low: number;
  readonly high: number;
  readonly isPrerelease: boolean;
}

/** A spec, and if it is a range, all that it matches, from the highest version down. */
export interface RankedSpec {
  readonly spec: Spec;
  readonly intervals: readonly RankInterval[];
}

/** An edge's range admits prereleases only of triples that it names, so `all` holds no release. */
function splitByKind({ releases, all }: RankSet): RankInterval[] {
  const intervals: RankInterval[] = [];
  const add = (low: number, high: number, isPrerelease: boolean): void => {
    if (low < high) intervals.push({ low, high, isPrerelease });
  };
  let inner = all.length - 2;
  for (let outer = releases.length - 2; outer >= 0; outer -= 2) {
    let high = releases[outer + 1];
    for (; inner >= 0 && all[inner] >= releases[outer]; inner -= 2) {
      add(all[inner + 1], high, false);
      add(all[inner], all[inner + 1], true);
      high = all[inner];
    }
    add(releases[outer], high, false);
  }
  return intervals;
}

export function rankSpec(columns: Columns, spec: Spec): RankedSpec {
  return { spec, intervals: spec.kind === 'range' ? splitByKind(findRanks(columns, spec.versions)) : [] };
}
