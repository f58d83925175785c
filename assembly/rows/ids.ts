// Passes over a column of ids, each of which is the number of a text in a dictionary.

import { byteAt, setWord, wordAt } from '../bytes';

/** The verdicts on four ids, as bits. */
function judgeFour(ids: usize, verdicts: usize): u32 {
  const front = byteAt(verdicts + load<u32>(ids)) | (byteAt(verdicts + load<u32>(ids, 4)) << 1);
  return front | (byteAt(verdicts + load<u32>(ids, 8)) << 2) | (byteAt(verdicts + load<u32>(ids, 12)) << 3);
}

/** Marks each row whose id has a verdict of 1. The verdict on the id -1 stands first. */
export function markIds(ids: usize, count: u32, verdicts: usize, bits: usize): void {
  let row: u32 = 0;
  for (; row + 8 <= count; row += 8) {
    const front = inline.always(judgeFour(ids + (row << 2), verdicts + 1));
    const back = inline.always(judgeFour(ids + (row << 2) + 16, verdicts + 1));
    store<u8>(bits + (row >> 3), byteAt(bits + (row >> 3)) | front | (back << 4));
  }
  for (; row < count; row++)
    setWord(bits, row >> 5, wordAt(bits, row >> 5) | (byteAt(verdicts + wordAt(ids, row) + 1) << row));
}

/** Writes the numbers of the marked rows, and returns how many they are. */
export function listMarked(bits: usize, count: u32, out: usize): u32 {
  let found: u32 = 0;
  for (let first: u32 = 0; first < count; first += 32) {
    for (let left = wordAt(bits, first >> 5); left; left &= left - 1)
      setWord(out, found++, first + ctz(left));
  }
  return found;
}
