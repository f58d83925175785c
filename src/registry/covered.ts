// The rows of a registry that an advisory covers.

import { EVERY_PACKAGE } from '../npm/advisory.js';
import { toSpans, type VersionSet } from '../range/set.js';
import type { Columns } from './columns.js';
import { findSpanRanks, matchingRows } from './intervals.js';

export interface Covered {
  /** The package. */
  readonly id: number;
  /** Ascending, and never none. */
  readonly rows: number[];
}

/** `name` and `versions` are an advisory's. A row must have one of `flags`, or by default be listed. */
export function findCovered(columns: Columns, name: string, versions: VersionSet, flags?: number): Covered[] {
  const isWildcard = name === EVERY_PACKAGE;
  const first = isWildcard ? 0 : columns.find(name);
  if (first < 0) return [];
  const ranks = findSpanRanks(columns, toSpans(versions));
  const covered: Covered[] = [];
  for (let id = first, end = isWildcard ? columns.packageCount : first + 1; id < end; id++) {
    const rows = matchingRows(columns, id, ranks, flags);
    if (rows.length > 0) covered.push({ id, rows });
  }
  return covered;
}
