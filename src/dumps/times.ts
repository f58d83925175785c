// What becomes of rows whose publish time cannot be read.

import type { Batch } from '../kernel/batch.js';
import { NO_TIME, RowType } from '../kernel/rows.js';

/** Drops the versions with these texts, and their edges, from the document that ends at `last`. */
function dropFromDocument(batch: Batch, last: number, versions: ReadonlySet<string | undefined>): void {
  for (let row = last; row >= 0 && batch.typeOf(row) !== RowType.document; row--) {
    if (batch.typeOf(row) <= RowType.edge && versions.has(batch.textOf(row, 'version'))) batch.drop(row);
  }
}

/**
 * A version with no time counts at every date, so keeping one whose time is unreadable would be a
 * guess. If `isStrict` it becomes a bad row, and its edges go with it.
 */
export function settleUnreadTimes(batch: Batch, isStrict: boolean): void {
  const { values, stride } = batch.times;
  const unread = new Set<string | undefined>();
  for (let row = 0; row < batch.count; row++) {
    const type = batch.typeOf(row);
    if (Number.isNaN(values[row * stride])) {
      values[row * stride] = NO_TIME;
      if (isStrict) batch.setType(row, RowType.badTime);
      if (isStrict && type === RowType.time) unread.add(batch.textOf(row, 'version'));
      if (isStrict && type === RowType.version) {
        while (
          row + 1 < batch.count &&
          batch.typeOf(row + 1) === RowType.edge &&
          batch.recordOf(row + 1) === batch.recordOf(row)
        )
          batch.drop(++row);
      }
    }
    if (unread.size > 0 && (row + 1 === batch.count || batch.typeOf(row + 1) !== RowType.time)) {
      dropFromDocument(batch, row, unread);
      unread.clear();
    }
  }
}
