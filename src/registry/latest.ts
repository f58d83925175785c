// A package's latest release is the one that its `latest` tag names. While that is not published, it is the highest release.

import type { Columns } from './columns.js';
import { RowFlag } from './layout.js';

/**
 * Visits the rows that are the latest at some moment from `since` to `before`, the last of them first.
 * Each is the latest from its own time up to `until`.
 */
export function visitLatestRows(
  columns: Columns,
  id: number,
  { since, before }: { readonly since: number; readonly before: number },
  visit: (row: number, until: number) => void,
): void {
  let until = Infinity;
  /** Rows are offered in order of preference. Returns whether every moment has its row now. */
  function offer(row: number, without: number): boolean {
    if ((columns.flagsOf(row) & (RowFlag.listed | without)) !== RowFlag.listed) return false;
    const time = columns.timeOf(row);
    if (time > before || time >= until) return false;
    visit(row, until);
    until = time;
    return until <= since;
  }

  const tagged = columns.taggedRow(id, 'latest');
  if (tagged >= 0 && offer(tagged, 0)) return;
  for (let first = columns.firstRow(id), end = columns.firstRow(id + 1); end > first; ) {
    // Among versions of equal precedence, the first is preferred.
    let start = end - 1;
    while (start > first && columns.flagsOf(start) & RowFlag.tied) start--;
    for (let row = start; row < end; row++)
      if (columns.isValid(row) && offer(row, RowFlag.prerelease)) return;
    end = start;
  }
}

/** The row of the package's latest release at one moment, or -1 if it has none. */
export function findLatestRow(columns: Columns, id: number, before = Infinity): number {
  let latest = -1;
  visitLatestRows(columns, id, { since: before, before }, (row) => {
    latest = row;
  });
  return latest;
}
