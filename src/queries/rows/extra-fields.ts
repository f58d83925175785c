// The fields that `--with` adds. Each function returns a step that fills one for the marked rows.

import type { Batch } from '../../kernel/batch.js';
import { Dictionary } from '../../kernel/dictionary.js';
import { NO_TIME } from '../../kernel/rows.js';
import { KIND_NAMES } from '../../npm/kinds.js';

export function writeKinds(batch: Batch): () => void {
  const names = new Dictionary(batch.kernel);
  const ids = Object.values(KIND_NAMES).map((name) => names.intern(name));
  return () =>
    batch.setFields(
      'kind',
      names,
      Int32Array.from({ length: batch.count }, (_, row) => ids[batch.kindOf(row)]),
    );
}

/** The step takes each row's time in milliseconds. */
export function writeTimes(batch: Batch): (times: Float64Array) => void {
  const texts = new Dictionary(batch.kernel);
  return (times) => {
    const ids = new Int32Array(batch.count).fill(-1);
    let last = -1;
    texts.clear();
    batch.marks.forEach((row) => {
      if (times[row] === NO_TIME) return;
      ids[row] = times[row] === times[last] ? ids[last] : texts.intern(new Date(times[row]).toISOString());
      last = row;
    });
    batch.setFields('time', texts, ids);
  };
}
