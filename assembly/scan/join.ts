// Tests each row against the set of versions of its own package. layout.ts draws a join and its sets.

import { sameBytes, setWord, wordAt } from '../bytes';
import { findText } from '../dictionary';
import {
  BOUND_CODE,
  BOUND_COMPARATOR,
  BOUND_SIZE,
  JOIN_NAMES,
  JOIN_PLACES,
  JOIN_SETS,
  LESS,
  SET_HEADER,
  SET_PRERELEASES,
  SET_RELEASES,
  SET_SIZE,
} from '../layout';
import { encodeVersion } from '../version/encode';
import { CODE_MASK, INVALID_KEY, isWholeCode, PRERELEASE_BIT } from '../version/key';
import { parseVersion } from '../version/parse';
import { compareParsed } from '../version/precedence';
import { END, endOf, keys, openColumn, rowCount, startOf } from './column';
import { majorOf, minorOf, patchOf, prereleaseLength, prereleaseOf } from './comparator';
import { boundCode } from './plan';

/** Fills in the codes of the sets that lie end to end. */
export function codeSets(start: usize, end: usize): void {
  for (let set = start; set < end; set += load<u32>(set, SET_SIZE)) {
    const count = load<u32>(set, SET_RELEASES) + load<u32>(set, SET_PRERELEASES);
    for (let bound = set + SET_HEADER; bound < set + SET_HEADER + count * BOUND_SIZE; bound += BOUND_SIZE)
      store<u32>(bound, boundCode(set + load<u32>(bound, BOUND_COMPARATOR)), BOUND_CODE);
  }
}

function firstBoundOf(set: usize, key: u32): usize {
  return set + SET_HEADER + select<u32>(load<u32>(set, SET_RELEASES) * BOUND_SIZE, 0, key >= PRERELEASE_BIT);
}

const TIE = -1;

/** How many bounds of its kind the version has reached, or TIE if its key cannot tell. */
function countByKey(set: usize, key: u32): i32 {
  const bounds = inline.always(firstBoundOf(set, key));
  const code = key & CODE_MASK;
  let low: u32 = 0;
  let high = load<u32>(set + select<usize>(SET_PRERELEASES, SET_RELEASES, key >= PRERELEASE_BIT));
  while (low < high) {
    const middle = (low + high) >> 1;
    const bound = load<u32>(bounds + middle * BOUND_SIZE, BOUND_CODE);
    if (bound === code) return key < PRERELEASE_BIT && isWholeCode(code) ? middle + 1 : TIE;
    if (bound < code) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The same from the version's text, which always can. */
function countByText(set: usize, key: u32, start: usize, end: usize): i32 {
  const bounds = firstBoundOf(set, key);
  let low: u32 = 0;
  let high = load<u32>(set + (key >= PRERELEASE_BIT ? SET_PRERELEASES : SET_RELEASES));
  parseVersion(start, end, true);
  while (low < high) {
    const middle = (low + high) >> 1;
    const at = set + load<u32>(bounds + middle * BOUND_SIZE, BOUND_COMPARATOR);
    const tail = prereleaseOf(at);
    if (compareParsed(majorOf(at), minorOf(at), patchOf(at), tail, tail + prereleaseLength(at)) === LESS)
      high = middle;
    else low = middle + 1;
  }
  return low;
}

/** Whether the version in this row of the open column, which has this key, is in the set. */
function hasRow(set: usize, key: u32, row: u32): bool {
  if (key === INVALID_KEY) return false;
  const count = inline.always(countByKey(set, key));
  return ((count === TIE ? countByText(set, key, startOf(row), endOf(row)) : count) & 1) !== 0;
}

export function findSet(join: usize, start: usize, end: usize): usize {
  const id = findText(load<u32>(join, JOIN_NAMES), start, end);
  return load<u32>(join, JOIN_SETS) + wordAt(load<u32>(join, JOIN_PLACES), id + 1);
}

export function setHasVersion(set: usize, start: usize, end: usize, loose: bool): bool {
  const key = encodeVersion(start, end, loose);
  return key !== INVALID_KEY && (countByText(set, key, start, end) & 1) !== 0;
}

/**
 * Of the marked rows, keeps those that are in their package's set or, unless `isInside`, those that are not.
 * The name of row i has the span at `names + i * stride`, counted from `text`.
 */
export function keepJoined(
  column: usize,
  text: usize,
  names: usize,
  stride: usize,
  join: usize,
  isInside: bool,
  bits: usize,
): void {
  openColumn(column);
  const rowKeys = keys;
  let lastStart: usize = 0;
  let lastEnd: usize = 0;
  const emptySet = load<u32>(join, JOIN_SETS);
  let set = findSet(join, lastStart, lastEnd);
  const count = rowCount;
  for (let first: u32 = 0; first < count; first += 32) {
    let inside: u32 = 0;
    for (let left = wordAt(bits, first >> 5); left; left &= left - 1) {
      const row = first + ctz(left);
      const start = text + load<u32>(names + row * stride);
      const end = text + load<u32>(names + row * stride, END);
      // A package's rows mostly lie together.
      if (!inline.always(sameBytes(start, end, lastStart, lastEnd))) {
        set = findSet(join, start, end);
        lastStart = start;
        lastEnd = end;
      }
      if (set !== emptySet)
        inside |= (<u32>inline.always(hasRow(set, wordAt(rowKeys, row), row))) << ctz(left);
    }
    setWord(bits, first >> 5, isInside ? inside : wordAt(bits, first >> 5) ^ inside);
  }
}
