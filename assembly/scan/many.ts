// Counts many ranges over one column. Past a few dozen, it pays to sort the keys once: an interval
// then costs two binary searches instead of a pass, and a tie's rows lie together.

import { setWord, wordAt } from '../bytes';
import { INTERVAL_SIZE, PLAN_HEADER, SORT_COUNTERS } from '../layout';
import { endOf, keys, rowCount, startOf, useColumn } from './column';
import { highOf, intervalsEndOf, lowOf, nextPlan, rangeOf, tiesEndOf, tiesOf } from './plan';
import { countMatches, firstRows } from './scan';
import { beginTie, settle } from './ties';

/** Sorting a column takes about as long as this many passes over it. */
const SORT_PAYS_FROM: u32 = 64;
const DIGIT_BITS: u32 = 11;
const DIGITS: u32 = 1 << DIGIT_BITS;

function digitOf(key: u32, pass: u32): u32 {
  return pass * DIGITS + ((key >> (pass * DIGIT_BITS)) & (DIGITS - 1));
}

/** Adds one to a counter, and returns what it held. */
export function bump(counters: usize, index: u32): u32 {
  const count = wordAt(counters, index);
  setWord(counters, index, count + 1);
  return count;
}

/** Turns each count into the sum of those before it. */
export function accumulate(counters: usize, length: u32): void {
  let sum: u32 = 0;
  for (let index: u32 = 0; index < length; index++) {
    const count = wordAt(counters, index);
    setWord(counters, index, sum);
    sum += count;
  }
}

/** A radix sort of (key, row) pairs in three passes. The sorted copy becomes the column. */
function sortColumn(room: usize): void {
  const pairsSize = (<usize>rowCount) << 3;
  const counters = room;
  let from = counters + SORT_COUNTERS;
  let to = from + pairsSize;
  const sortedKeys = to + pairsSize;
  memory.fill(counters, 0, SORT_COUNTERS);
  for (let row: u32 = 0; row < rowCount; row++) {
    const key = wordAt(keys, row);
    store<u64>(from + ((<usize>row) << 3), ((<u64>row) << 32) | key);
    for (let pass: u32 = 0; pass < 3; pass++) bump(counters, digitOf(key, pass));
  }
  for (let pass: u32 = 0; pass < 3; pass++) {
    accumulate(counters + pass * DIGITS * 4, DIGITS);
    for (let at = from; at < from + pairsSize; at += 8) {
      store<u64>(to + ((<usize>bump(counters, digitOf(load<u32>(at), pass))) << 3), load<u64>(at));
    }
    const filled = to;
    to = from;
    from = filled;
  }
  for (let index: u32 = 0; index < rowCount; index++) {
    const row = wordAt(from, 2 * index + 1);
    setWord(sortedKeys, index, wordAt(from, 2 * index));
    setWord(to, 2 * index, startOf(row));
    setWord(to, 2 * index + 1, endOf(row));
  }
  useColumn(sortedKeys, rowCount, 0, to, to + 4, 8);
}

function rowsBelow(key: u32): u32 {
  let first: u32 = 0;
  let length = rowCount;
  for (; length > 1; length -= length >> 1) {
    first = select(first + (length >> 1), first, wordAt(keys, first + (length >> 1)) < key);
  }
  return first + <u32>(length === 1 && wordAt(keys, first) < key);
}

function countSorted(plan: usize): u32 {
  let count: u32 = 0;
  for (let at = plan + PLAN_HEADER; at < intervalsEndOf(plan); at += INTERVAL_SIZE) {
    count += rowsBelow(highOf(at) + 1) - rowsBelow(lowOf(at));
  }
  for (let tie = tiesOf(plan); tie < tiesEndOf(plan); tie += INTERVAL_SIZE) {
    let first = rowsBelow(lowOf(tie));
    const end = rowsBelow(lowOf(tie) + 1);
    if (first < end) beginTie(rangeOf(plan), lowOf(tie));
    for (; first < end; first += 32) count += popcnt(settle(first, firstRows(end - first)));
  }
  return count;
}

/** Adds each plan's matches to its count. Sorting reads where rows start and end, but not their text. */
export function countEach(plans: usize, planCount: u32, counts: usize, room: usize): void {
  const sorted = planCount >= SORT_PAYS_FROM;
  if (sorted) sortColumn(room);
  let plan = plans;
  for (let index: u32 = 0; index < planCount; index++) {
    setWord(counts, index, wordAt(counts, index) + (sorted ? countSorted(plan) : countMatches(plan)));
    plan = nextPlan(plan);
  }
}
