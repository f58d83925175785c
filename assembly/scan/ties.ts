// Settles rows whose key cannot decide, 32 at a time.
//
// The common tie is a run of prereleases of one triple, such as thousands of `0.0.0-…`. There the
// key has already settled the numbers and the prerelease rule, and all that is left is to sieve the
// rows through a few bounds. Any other tie, and any row that a sieve is unsure of, is evaluated in full.

import { ALTERNATIVE_HEADER, GREATER, LESS, RANGE_HEADER } from '../layout';
import { CODE_MASK, PRERELEASE_BIT } from '../version/key';
import { endOf, startOf } from './column';
import { accepts, alternativeEnd, comparatorEnd, prereleaseLength, rangeEnd } from './comparator';
import { satisfies } from './evaluate';
import { boundCode, boundFits, possibleOutcomes } from './plan';
import { makeSieve, SIEVE_SIZE, sift, unsure } from './sieve';

const MAX_SIEVES = 32;
const SIEVES = memory.data(MAX_SIEVES * SIEVE_SIZE, 16);
const GIVE_UP = -1;

let range: usize = 0;
/** How many sieves there are, or GIVE_UP if every row is evaluated in full. */
let sieveCount: i32 = 0;
/** Bit i says that sieve i is the last of its alternative. */
let lastSieves: u32 = 0;

/** Adds a sieve for each of the alternative's undecided bounds, and returns the new count. */
function addSieves(alternative: usize, code: u32): i32 {
  const end = alternativeEnd(alternative);
  let count = sieveCount;
  for (let at = alternative + ALTERNATIVE_HEADER; at < end; at = comparatorEnd(at)) {
    const bound = boundCode(at);
    if (code === bound && !boundFits(at)) return GIVE_UP;
    const possible =
      code < bound ? <u32>LESS : code > bound ? <u32>GREATER : possibleOutcomes(at, PRERELEASE_BIT);
    if (!(possible & accepts(at))) return sieveCount;
    if (code !== bound || !prereleaseLength(at)) continue;
    if (count === MAX_SIEVES) return GIVE_UP;
    makeSieve(SIEVES + SIEVE_SIZE * count++, at);
  }
  // With no sieve, the alternative names no prerelease of this triple, so it takes none of these rows.
  // Under includePrerelease it would take them all, but then their key would have been no tie.
  if (count > sieveCount) lastSieves |= 1 << (count - 1);
  return count;
}

/** Prepares `settle` for the rows that have this key. */
export function beginTie(tiedRange: usize, key: u32): void {
  range = tiedRange;
  sieveCount = key & PRERELEASE_BIT ? 0 : GIVE_UP;
  lastSieves = 0;
  const end = rangeEnd(range);
  for (let at = range + RANGE_HEADER; at < end && sieveCount !== GIVE_UP; at = alternativeEnd(at)) {
    sieveCount = addSieves(at, key & CODE_MASK);
  }
}

/** Which of the rows `first + i`, for each bit i of `rows`, satisfy the range. */
export function settle(first: u32, rows: u32): u32 {
  let inFull = sieveCount === GIVE_UP ? rows : 0;
  let passed: u32 = 0;
  let alive = rows;
  for (let index = 0; index < sieveCount; index++) {
    alive = sift(SIEVES + SIEVE_SIZE * index, first, alive);
    inFull |= unsure;
    if (!((lastSieves >> index) & 1)) continue;
    passed |= alive;
    alive = rows & ~(inFull | passed);
  }
  for (; inFull; inFull &= inFull - 1) {
    const row = first + ctz(inFull);
    passed |= (<u32>satisfies(startOf(row), endOf(row), true, range)) << ctz(inFull);
  }
  return passed;
}
