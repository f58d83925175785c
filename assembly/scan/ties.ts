// Settles rows whose key cannot decide, 32 at a time.
//
// The common tie is a run of prereleases of one triple, such as thousands of `0.0.0-…`. There the
// key has already settled the numbers and the prerelease rule, and all that is left is to compare
// each row's prerelease with those of a few bounds. That is done without parsing the row and without
// a branch on the outcome. Any other tie, and any oddly spelled row, is evaluated in full.

import { byteAt, DOT, digitMask, firstLanes, HYPHEN, isDigit, maskOf, ZERO } from '../bytes';
import { ALTERNATIVE_HEADER, EQUAL, GREATER, LESS, RANGE_HEADER } from '../layout';
import { CODE_MASK, PRERELEASE_BIT } from '../version/key';
import { endOf, startOf } from './column';
import {
  accepts,
  alternativeEnd,
  comparatorEnd,
  includesPrerelease,
  majorOf,
  minorOf,
  patchOf,
  prereleaseLength,
  prereleaseOf,
  rangeEnd,
} from './comparator';
import { satisfies } from './evaluate';
import { boundCode, boundFits, possibleOutcomes } from './plan';

const MAX_STEPS: usize = 64;
/** The bounds left to compare, with a 0 after each alternative. */
const STEPS = memory.data(<i32>MAX_STEPS * 4);
/** The triple and its hyphen as a plainly spelled row starts. */
const PREFIX = memory.data(32, 16);
/** In place of an outcome: the row needs the full grammar. */
const UNSURE: u32 = 8;

let range: usize = 0;
/** 0 when every row is evaluated in full. */
let stepsEnd: usize = 0;
let prefixLength: usize = 0;

function putNumber(at: usize, value: u32, after: u32): usize {
  let end = at + 1;
  for (let rest = value / 10; rest; rest /= 10) end++;
  let rest = value;
  for (let digit = end; digit > at; rest /= 10) store<u8>(--digit, ZERO + (rest % 10));
  store<u8>(end, after);
  return end + 1;
}

function spellPrefix(bound: usize): void {
  const minorStart = putNumber(PREFIX, <u32>majorOf(bound), DOT);
  const patchStart = putNumber(minorStart, <u32>minorOf(bound), DOT);
  prefixLength = putNumber(patchStart, <u32>patchOf(bound), HYPHEN) - PREFIX;
}

/** Lists the alternative's undecided bounds from `steps` on. Returns their end, or 0 to give up. */
function listSteps(alternative: usize, code: u32, steps: usize): usize {
  const end = alternativeEnd(alternative);
  let top = steps;
  let named = includesPrerelease(range);
  for (let at = alternative + ALTERNATIVE_HEADER; at < end; at = comparatorEnd(at)) {
    const bound = boundCode(at);
    const possible =
      code < bound ? <u32>LESS : code > bound ? <u32>GREATER : possibleOutcomes(at, PRERELEASE_BIT);
    if (top + 8 > STEPS + MAX_STEPS * 4 || (code === bound && !boundFits(at))) return 0;
    if (!(possible & accepts(at))) return steps;
    if (code === bound && prereleaseLength(at)) {
      named = true;
      spellPrefix(at);
      store<u32>(top, at);
      top += 4;
    }
  }
  if (!named) return steps;
  store<u32>(top, 0);
  return top + 4;
}

/** Prepares `settle` for the rows that have this key. */
export function beginTie(tiedRange: usize, key: u32): void {
  range = tiedRange;
  stepsEnd = key & PRERELEASE_BIT ? STEPS : 0;
  const end = rangeEnd(range);
  for (let at = range + RANGE_HEADER; at < end && stepsEnd; at = alternativeEnd(at)) {
    stepsEnd = listSteps(at, key & CODE_MASK, stepsEnd);
  }
}

/** The rank of a prerelease's byte: 0 past its end (`+`, a space), 1 for a dot, else itself. */
function rankAt(at: usize, end: usize): i32 {
  const byte = <i32>load<i8>(at);
  return select<i32>(
    select<i32>(1, byte, byte === <i32>DOT),
    0,
    <bool>(<u32>(at < end) & <u32>(byte >= <i32>HYPHEN)),
  );
}

/** The length of the identifier's run of digits; 16 if it goes on. */
function digitRun(at: usize, end: usize): u32 {
  return ctz(~(inline.always(digitMask(v128.load(at))) & firstLanes(end - at)));
}

// Two prereleases are decided in the identifier where their bytes first differ:
//
//   row     b e t a . 1 0 . x
//   bound   b e t a . 1 . y
//                     ↑ ↑ first difference
//                     └── start of the identifier
//
// A number is below any text, a longer number is above a shorter one, and otherwise the differing
// bytes decide.
function compareWithBound(row: usize, rowEnd: usize, bound: usize): u32 {
  let same: usize = 0;
  let identifier: usize = 0;
  let run: u32;
  const boundLength = prereleaseLength(bound);
  const text = prereleaseOf(bound);
  const shared = min(rowEnd - row, boundLength);
  do {
    const bytes = v128.load(text + same);
    const equal = <u32>i8x16.bitmask(i8x16.eq(v128.load(row + same), bytes)) & firstLanes(shared - same);
    run = ctz(~equal);
    const dots = maskOf(bytes, DOT) & (((<u32>1) << run) - 1);
    identifier = select<usize>(same + 32 - clz(dots), identifier, dots !== 0);
    same += run;
  } while (run === 16);

  let difference =
    inline.always(rankAt(row + same, rowEnd)) - inline.always(rankAt(text + same, text + boundLength));
  // An identifier that both sides start with the same letter is text on both.
  if (same === identifier || isDigit(byteAt(text + identifier))) {
    const rowDigits = inline.always(digitRun(row + identifier, rowEnd));
    const boundDigits = inline.always(digitRun(text + identifier, text + boundLength));
    const rowIsNumber = <u32>(inline.always(rankAt(row + identifier + rowDigits, rowEnd)) <= 1);
    const boundIsNumber = <u32>(
      (inline.always(rankAt(text + identifier + boundDigits, text + boundLength)) <= 1)
    );
    const leadingZero = <u32>(byteAt(row + identifier) === ZERO) & <u32>(rowDigits > 1);
    if (((rowDigits | boundDigits) >> 4) | (rowIsNumber & (leadingZero | <u32>(rowDigits === 0))))
      return UNSURE;
    const rowSize = select<i32>(rowDigits, 16, rowIsNumber);
    const boundSize = select<i32>(boundDigits, 16, boundIsNumber);
    difference += (rowSize - boundSize) << 8;
  }
  return (EQUAL << (<u32>(difference > 0))) >> <u32>(difference < 0);
}

function settleInFull(first: u32, rows: u32): u32 {
  let passed: u32 = 0;
  for (let left = rows; left; left &= left - 1) {
    const row = first + ctz(left);
    passed |= (<u32>satisfies(startOf(row), endOf(row), true, range)) << ctz(left);
  }
  return passed;
}

/** Which of the rows `first + i`, for each bit i of `rows`, satisfy the range. */
export function settle(first: u32, rows: u32): u32 {
  if (!stepsEnd) return settleInFull(first, rows);
  const prefix = v128.load(PREFIX);
  const prefixLanes = firstLanes(prefixLength);
  let unsure: u32 = 0;
  for (let left = rows; left; left &= left - 1) {
    const start = startOf(first + ctz(left));
    const differ = <u32>i8x16.bitmask(i8x16.ne(v128.load(start), prefix)) & prefixLanes;
    unsure |= (<u32>(differ !== 0)) << ctz(left);
  }
  let passed: u32 = 0;
  let alive = rows & ~unsure;
  for (let step = STEPS; step < stepsEnd; step += 4) {
    const bound = <usize>load<u32>(step);
    if (!bound) {
      passed |= alive;
      alive = rows & ~(unsure | passed);
      continue;
    }
    for (let left = alive; left; left &= left - 1) {
      const bit = ctz(left);
      const outcome = inline.always(
        compareWithBound(startOf(first + bit) + prefixLength, endOf(first + bit), bound),
      );
      alive ^= (<u32>((outcome & accepts(bound)) === 0)) << bit;
      unsure |= (<u32>(outcome === UNSURE)) << bit;
    }
  }
  return unsure ? passed | settleInFull(first, unsure) : passed;
}
