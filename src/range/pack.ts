import { packRange } from '../kernel/packed-range.js';
import { type Alternative, withoutLeadingZeros } from './comparator.js';

/** Only a number of 16 digits or more keeps its leading zeros in a comparator, since `semver` prints them. */
const MIN_PADDED_LENGTH = 17;

function mayBePadded(alternatives: readonly Alternative[]): boolean {
  for (const alternative of alternatives) {
    for (const { prerelease } of alternative) if (prerelease.length >= MIN_PADDED_LENGTH) return true;
  }
  return false;
}

/** The alternatives as the kernel takes them, with no leading zeros. */
export function toPlain(alternatives: readonly Alternative[]): readonly Alternative[] {
  if (!mayBePadded(alternatives)) return alternatives;
  return alternatives.map((alternative) =>
    alternative.map(({ operator, major, minor, patch, prerelease }) => ({
      operator,
      major,
      minor,
      patch,
      prerelease: withoutLeadingZeros(prerelease, Infinity),
    })),
  );
}

/** The array that the kernel is given for a range. */
export function pack(alternatives: readonly Alternative[], includePrerelease: boolean): Uint32Array {
  return packRange(toPlain(alternatives), includePrerelease);
}

/** Lays packed ranges end to end, as the kernel takes many. */
export function concatenate(ranges: readonly Uint32Array[]): Uint32Array {
  const all = new Uint32Array(ranges.reduce((words, packed) => words + packed.length, 0));
  let at = 0;
  for (const packed of ranges) {
    all.set(packed, at);
    at += packed.length;
  }
  return all;
}
