import type { Columns } from './columns.js';
import { RowFlag } from './layout.js';

/** The row of the package's `latest`, or if that is not published by then, of its highest release. -1 if there is none. */
export function findLatestRow(columns: Columns, id: number, before = Infinity): number {
  const counts = (row: number, without: number): boolean =>
    (columns.flagsOf(row) & (RowFlag.listed | without)) === RowFlag.listed && columns.timeOf(row) <= before;
  const tagged = columns.taggedRow(id, 'latest');
  if (tagged >= 0 && counts(tagged, 0)) return tagged;
  let latest = -1;
  for (let row = columns.firstRow(id + 1) - 1; row >= columns.firstRow(id); row--) {
    if (counts(row, RowFlag.prerelease) && columns.isValid(row)) latest = row;
    // Among equals, the first counts.
    if (latest >= 0 && !(columns.flagsOf(row) & RowFlag.tied)) break;
  }
  return latest;
}
