// Quick looks at a little JSON. They share one kernel, so that a folder of many files does not make one for each.

import { Batch } from './batch.js';
import { Context, type JsonDialect } from './dialect.js';
import { MEBIBYTE } from './limits.js';
import { ONLY_VERSIONS } from './rows.js';
import { type Member, type SplitOutcome, Splitter } from './splitter.js';

/** A memory never shrinks, so one that a large text has blown up beyond this is dropped. */
const MAX_KEPT_BYTES = 64 * MEBIBYTE;

let kept: { batch: Batch; splitter: Splitter } | undefined;

function holding(bytes: Uint8Array): { batch: Batch; splitter: Splitter } {
  if (kept === undefined || kept.batch.kernel.allocated > MAX_KEPT_BYTES) {
    const batch = new Batch();
    kept = { batch, splitter: new Splitter(batch) };
  }
  kept.splitter.load(bytes.length, (room) => room.set(bytes));
  return kept;
}

/** The members of the object that starts at `start`, as far as they can be read. None for any other value. */
export function membersOf(bytes: Uint8Array, start: number, end: number): Member[] {
  return bytes[start] === '{'.charCodeAt(0)
    ? holding(bytes.subarray(start, end)).splitter.members(start)
    : [];
}

/** Splits the bytes into versions, until `take` returns false. */
export function peekRows(
  bytes: Uint8Array,
  dialect: JsonDialect,
  take: (batch: Batch) => boolean,
): SplitOutcome {
  const { batch, splitter } = holding(bytes);
  return splitter.split(dialect, ONLY_VERSIONS, Context.top, false, () => take(batch));
}
