import { packRange } from '../kernel/packed-range.js';
import { type Alternative, plainPrereleaseOf } from './comparator.js';

function isPadded(alternatives: readonly Alternative[]): boolean {
  for (const alternative of alternatives) {
    for (const comparator of alternative)
      if (plainPrereleaseOf(comparator) !== comparator.prerelease) return true;
  }
  return false;
}

/** The alternatives as the kernel takes them, with no leading zeros. */
export function toPlain(alternatives: readonly Alternative[]): readonly Alternative[] {
  if (!isPadded(alternatives)) return alternatives;
  return alternatives.map((alternative) =>
    alternative.map((comparator) => ({ ...comparator, prerelease: plainPrereleaseOf(comparator) })),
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
