// Parquet's runs of numbers. Each starts with a header of seven bits a byte. Its low bit says that
// groups of eight packed numbers follow, and not one number to repeat; the rest says how many.
// The numbers have `width` bits, fewer than 32, and must be below `limit`.

import { byteAt, setWord, wordAt } from '../bytes';

/** Four bytes hold a number of this width, at whichever bit it starts. */
const MAX_LANE_WIDTH: u32 = 25;

/** The header in the high half, and its end in the low. 0 if it is cut off. */
function readHeader(start: usize, end: usize): u64 {
  let header: u32 = 0;
  for (let at = start, shift: u32 = 0; at < end; shift += 7) {
    const byte = byteAt(at++);
    header |= (byte & 0x7f) << shift;
    if (byte < 0x80) return ((<u64>header) << 32) | at;
  }
  return 0;
}

function lengthOf(header: u32): u64 {
  return (<u64>(header >> 1)) << (header & 1 ? 3 : 0);
}

/** How many bytes hold the first `length` numbers of the run. */
function sizeOf(header: u32, length: u64, width: u32): u64 {
  return ((header & 1 ? length : 1) * width + 7) >> 3;
}

/** Numbers are packed from the low bit of each byte. */
function numberAt(packed: usize, index: u32, width: u32): u32 {
  const bit = <u64>index * width;
  return <u32>(load<u64>(packed + <usize>(bit >> 3)) >> (bit & 7)) & (((<u32>1) << width) - 1);
}

// A group of eight numbers takes `width` bytes, and is unpacked in two halves. With a width of 5:
//
//   first bit   0        5        10       15
//   swizzle     0 1 2 3  0 1 2 3  1 2 3 4  1 2 3 4     the four bytes in which each lane's number lies
//   factor      << 7     << 2     << 5     << 0        lanes cannot be shifted apart, but can be multiplied
const SWIZZLES = memory.data(32, 16);
const FACTORS = memory.data(32, 16);

function prepareLanes(width: u32): void {
  for (let lane: u32 = 0; lane < 8; lane++) {
    const bit = lane * width - (lane < 4 ? 0 : (width >> 1) << 3);
    setWord(SWIZZLES, lane, 0x03020100 + 0x01010101 * (bit >> 3));
    setWord(FACTORS, lane, 0x80 >> (bit & 7));
  }
}

function unpackHalf(at: usize, half: usize, mask: v128): v128 {
  const lanes = i8x16.swizzle(v128.load(at), v128.load(SWIZZLES + half));
  return v128.and(i32x4.shr_u(i32x4.mul(lanes, v128.load(FACTORS + half)), 7), mask);
}

/** Unpacks the numbers from `first` up to `end`, and returns whether all are below the limit. */
function unpack(packed: usize, first: u32, end: u32, width: u32, limit: u32, start: usize): bool {
  const mask = i32x4.splat(((<u32>1) << width) - 1);
  let highest = i32x4.splat(0);
  let index = first;
  let out = start;
  if (width <= MAX_LANE_WIDTH && !(first & 7)) {
    for (let at = packed + (first >> 3) * width; index + 8 <= end; index += 8, at += width, out += 32) {
      const front = inline.always(unpackHalf(at, 0, mask));
      const back = inline.always(unpackHalf(at + (width >> 1), 16, mask));
      v128.store(out, front);
      v128.store(out, back, 16);
      highest = i32x4.max_u(highest, i32x4.max_u(front, back));
    }
  }
  for (; index < end; index++, out += 4) {
    const number = inline.always(numberAt(packed, index, width));
    store<u32>(out, number);
    highest = i32x4.max_u(highest, i32x4.splat(number));
  }
  return i32x4.all_true(i32x4.lt_u(highest, i32x4.splat(limit)));
}

/**
 * Decodes `count` numbers, after `skip` of the first run. Returns whether all is well.
 * It may write three words too many.
 */
export function decodeRuns(
  at: usize,
  end: usize,
  width: u32,
  limit: u32,
  skip: u32,
  out: usize,
  count: u32,
): bool {
  prepareLanes(width);
  for (let left = count; left; skip = 0) {
    const read = inline.always(readHeader(at, end));
    const header = <u32>(read >> 32);
    at = <usize>read;
    const length = <u32>min<u64>(lengthOf(header), skip + left);
    const size = sizeOf(header, length, width);
    if (!read || length < skip || size > <u64>(end - at)) return false;
    const stop = out + ((length - skip) << 2);
    if (header & 1) {
      if (!unpack(at, skip, length, width, limit, out)) return false;
    } else {
      const number = <u32>(load<u64>(at) & (((<u64>1) << (size << 3)) - 1));
      if (number >= limit) return false;
      for (const four = i32x4.splat(number); out < stop; out += 16) v128.store(out, four);
    }
    at += <usize>size;
    out = stop;
    left -= length - skip;
  }
  return true;
}

/** Replaces each of `count` places, which never go down, with the number there. Returns whether all is well. */
export function pickFromRuns(at: usize, end: usize, width: u32, limit: u32, places: usize, count: u32): bool {
  for (let done: u32 = 0, first: u64 = 0; done < count; ) {
    const read = inline.always(readHeader(at, end));
    if (!read) return false;
    const header = <u32>(read >> 32);
    at = <usize>read;
    const next = first + lengthOf(header);
    for (; done < count && <u64>wordAt(places, done) < next; done++) {
      const index = header & 1 ? wordAt(places, done) - <u32>first : 0;
      if (sizeOf(header, index + 1, width) > <u64>(end - at)) return false;
      const number = inline.always(numberAt(at, index, width));
      if (number >= limit) return false;
      setWord(places, done, number);
    }
    at += <usize>min<u64>(sizeOf(header, lengthOf(header), width), end - at);
    first = next;
  }
  return true;
}
