// Compares prereleases of one triple with a bound, without parsing them or branching on the outcome.
//
// Two of them are decided in the identifier where their text first differs:
//
//   row     1 . 0 . 0 - b e t a . 1 0 . x
//   bound   1 . 0 . 0 - b e t a . 1 . y
//                                 ↑ ↑ first difference
//                                 └── start of the identifier
//
// A number is below any text, a longer number is above a shorter one, and otherwise the differing
// bytes decide. So each side gets a weight, size << 8 | rank: the identifier's count of digits, or
// TEXT, and the rank of its byte. Which weights pass at each place is worked out beforehand.
// From the first letter of the bound's identifier on, the bytes alone decide: a row that shares the
// letter is text, and a number in its place is below it either way.
//
//   sieve   text:32 bytes   place × 33
//   place   start of its identifier:u16   lowest weight that passes:u16   how many pass:u32

import { byteAt, DOT, digitMask, HYPHEN, ZERO } from '../bytes';
import { EQUAL, GREATER, LESS } from '../layout';
import { skipDigits } from '../version/parse';
import { END, starts, stride, text } from './column';
import { accepts, majorOf, minorOf, patchOf, prereleaseLength, prereleaseOf } from './comparator';

/** How far into a version a sieve sees. */
const REACH: u32 = 32;
const IDENTIFIER: u32 = REACH;
const LOWEST: u32 = REACH + 2;
const HOW_MANY: u32 = REACH + 4;
export const SIEVE_SIZE: i32 = 304;
const TEXT: u32 = 0xff;
const UNKNOWN: u32 = 0;
const WEIGHTS: u32 = 0x10000;
/** As the start of an identifier: the difference lies in the triple or out of reach. */
const NOWHERE: u32 = 0;
/** As the start of an identifier: it need not be read, since the row may be weighed as text. */
const AS_TEXT: u32 = 0xffff;
/** Stands after the bound's text, since no version has it. */
const NO_BYTE: u8 = 0xff;

/** 0 for what ends a prerelease (`+`, a space), 1 for a dot, and else the byte itself. */
const RANKS = memory.data(256);
for (let byte = HYPHEN; byte < 0x80; byte++) store<u8>(RANKS + byte, byte === DOT ? 1 : byte);

/** The rows that the last `sift` could not judge: oddly spelled, or alike for too long. */
export let unsure: u32 = 0;

function rankAt(at: usize, end: usize): u32 {
  return select<u32>(byteAt(RANKS + byteAt(at)), 0, at < end);
}

function putNumber(at: usize, value: u32, after: u32): usize {
  let end = at + 1;
  for (let rest = value / 10; rest; rest /= 10) end++;
  let rest = value;
  for (let digit = end; digit > at; rest /= 10) store<u8>(--digit, ZERO + (rest % 10));
  store<u8>(end, after);
  return end + 1;
}

/** The bound's triple has a whole code, and so is short. */
export function makeSieve(sieve: usize, bound: usize): void {
  const minorStart = putNumber(sieve, <u32>majorOf(bound), DOT);
  const patchStart = putNumber(minorStart, <u32>minorOf(bound), DOT);
  const prefix = putNumber(patchStart, <u32>patchOf(bound), HYPHEN) - sieve;
  const start = prereleaseOf(bound) - prefix;
  const end = prereleaseOf(bound) + prereleaseLength(bound);
  const excluded = <u32>!(accepts(bound) & EQUAL);
  let identifier = NOWHERE;
  let size: u32 = 0;
  for (let place: u32 = 0; place <= min<u32>(end - start, REACH); place++) {
    const at = start + place;
    if (place === prefix || (place > prefix && byteAt(at - 1) === DOT)) {
      identifier = place;
      const digitsEnd = skipDigits(at, end);
      size = rankAt(digitsEnd, end) <= 1 ? digitsEnd - at : TEXT;
    }
    if (place >= prefix && at < end && byteAt(at) > ZERO + 9) identifier = AS_TEXT;
    if (place >= prefix && place < REACH) store<u8>(sieve + place, at < end ? byteAt(at) : NO_BYTE);
    const weight = (size << 8) | rankAt(at, end);
    const lowest = accepts(bound) & LESS ? 0 : weight + excluded;
    store<u16>(sieve + (place << 3), place < REACH ? identifier : NOWHERE, IDENTIFIER);
    store<u16>(sieve + (place << 3), lowest, LOWEST);
    store<u32>(
      sieve + (place << 3),
      (accepts(bound) & GREATER ? WEIGHTS : weight + 1 - excluded) - lowest,
      HOW_MANY,
    );
  }
}

/** An identifier's count of digits, TEXT or UNKNOWN. */
function sizeOf(identifier: usize, end: usize): u32 {
  const run = min<u32>(ctz(~inline.always(digitMask(v128.load(identifier)))), end - identifier);
  if (!(<u32>(inline.always(rankAt(identifier + run, end)) <= 1) | (run >> 4))) return TEXT;
  // Loose mode allows leading zeros, and a lone hyphen that here looks like a number of no digits.
  const isOdd = <u32>(run - 1 >= 15) | (<u32>(run > 1) & <u32>(byteAt(identifier) === ZERO));
  return select<u32>(UNKNOWN, run, isOdd);
}

/** Which of the rows `first + i`, for each bit i of `rows`, surely pass the bound. */
export function sift(sieve: usize, first: u32, rows: u32): u32 {
  const boundFront = v128.load(sieve);
  const boundBack = v128.load(sieve, 16);
  const base = text;
  const step = stride;
  const firstEntry = starts + first * step;
  let passed: u32 = 0;
  unsure = 0;
  for (let left = rows; left; left &= left - 1) {
    const entry = firstEntry + ctz(left) * step;
    const start = base + load<u32>(entry);
    const end = base + load<u32>(entry, END);
    const front = i8x16.bitmask(i8x16.eq(v128.load(start), boundFront));
    const back = i8x16.bitmask(i8x16.eq(v128.load(start, 16), boundBack));
    const differs = min<u32>(ctz(~(front | (back << 16))), end - start);
    const place = sieve + (differs << 3);
    const offset = <u32>load<u16>(place, IDENTIFIER);
    // The branches are on the kind of identifier, which seldom changes from row to row.
    let size = TEXT;
    if (offset !== AS_TEXT) {
      size = offset === NOWHERE ? UNKNOWN : inline.always(sizeOf(start + offset, end));
      if (size === UNKNOWN) {
        unsure |= left & -left;
        continue;
      }
    }
    const weight = (size << 8) | inline.always(rankAt(start + differs, end));
    passed |= select<u32>(
      left & -left,
      0,
      weight - <u32>load<u16>(place, LOWEST) < load<u32>(place, HOW_MANY),
    );
  }
  return passed;
}
