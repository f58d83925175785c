import type { Batch } from '../../kernel/batch.js';
import { Dictionary } from '../../kernel/dictionary.js';
import { NO_TIME, RowType } from '../../kernel/rows.js';
import { writeTimes } from '../rows/extra-fields.js';

/** The time of each row. A document has its times after its versions, as rows of their own. */
function readTimes(batch: Batch, versions: Dictionary): Float64Array {
  versions.clear();
  const ids = batch.lookUp('version', versions, true);
  const { values, stride } = batch.times;
  const times = Float64Array.from(ids, (_, row) => values[row * stride]);
  const timeRows = new Int32Array(versions.size).fill(-1);
  for (let row = batch.count - 1; row >= 0; row--) {
    const later = ids[row] < 0 ? -1 : timeRows[ids[row]];
    if (batch.typeOf(row) === RowType.time) timeRows[ids[row]] = row;
    else if (later >= 0 && batch.recordOf(later) === batch.recordOf(row)) times[row] = times[later];
  }
  return times;
}

/** Returns a step that unmarks the versions that came after `before`, and tells whether any row had a time, and how many that stay have none. */
export function judgeDates(
  batch: Batch,
  before: number,
  withTime: boolean,
): () => { isDated: boolean; undated: number } {
  const versions = new Dictionary(batch.kernel);
  const setTimes = writeTimes(batch);
  return () => {
    const times = readTimes(batch, versions);
    let undated = 0;
    batch.marks.forEach((row) => {
      if (times[row] > before || batch.typeOf(row) === RowType.time) batch.marks.unmark(row);
      else if (times[row] === NO_TIME) undated++;
    });
    if (withTime) setTimes(times);
    return { isDated: times.some((time) => time > NO_TIME), undated };
  };
}
