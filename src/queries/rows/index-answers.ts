// What jobs need of an index, which is seldom all of it.

import type { Dump } from '../../inputs/dump.js';
import type { Rows } from '../../kernel/rows.js';
import type { ChunkOutput, IndexAnswer } from '../../pipeline/job.js';
import type { Columns } from '../../registry/columns.js';
import { versionRows } from '../../registry/rows.js';

/** Undefined for any other dump, and for an empty index. */
export function columnsOf({ contents }: Dump): Columns | undefined {
  return contents.kind === 'index' && contents.hasRows ? contents.columns : undefined;
}

/** Rows that are counted and not printed. */
export function counting<Extra>(count: number, extra: Extra): ChunkOutput<Extra>[] {
  return [{ bytes: new Uint8Array(0), count, extra }];
}

function* withOddRows({ raw: { oddRows } }: Columns, rows: Iterable<number>): Generator<number> {
  let next = 0;
  for (const row of rows) {
    while (next < oddRows.length && oddRows.at(next) <= row) {
      const odd = oddRows.at(next++);
      if (odd < row) yield odd;
    }
    yield row;
  }
  while (next < oddRows.length) yield oddRows.at(next++);
}

/**
 * Gives a job only these versions, which must ascend. Any that may be bad rows go with them, so that
 * the warnings, and `--strict`, are as they would be on the dump.
 */
export function onlyVersions<Extra>(
  columns: Columns,
  rows: Iterable<number>,
  outputs: ChunkOutput<Extra>[] = [],
  withTimes = false,
): IndexAnswer<Extra> {
  const rest: Iterable<Rows> = versionRows(columns, withOddRows(columns, rows), withTimes);
  return { rows: columns.totals.versions, outputs, rest };
}
