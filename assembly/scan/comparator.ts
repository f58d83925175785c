// Reads the packed range that layout.ts draws.

import {
  COMPARATOR_ACCEPTS,
  COMPARATOR_HEADER,
  COMPARATOR_LENGTH,
  COMPARATOR_MAJOR,
  COMPARATOR_MINOR,
  COMPARATOR_PATCH,
  RANGE_INCLUDES_PRERELEASE,
  RANGE_SIZE,
} from '../layout';

export function rangeEnd(range: usize): usize {
  return range + load<u32>(range, RANGE_SIZE);
}

export function includesPrerelease(range: usize): bool {
  return load<u32>(range, RANGE_INCLUDES_PRERELEASE) !== 0;
}

export function alternativeEnd(alternative: usize): usize {
  return alternative + load<u32>(alternative);
}

export function accepts(comparator: usize): u32 {
  return load<u32>(comparator, COMPARATOR_ACCEPTS);
}

export function majorOf(comparator: usize): u64 {
  return load<u64>(comparator, COMPARATOR_MAJOR);
}

export function minorOf(comparator: usize): u64 {
  return load<u64>(comparator, COMPARATOR_MINOR);
}

export function patchOf(comparator: usize): u64 {
  return load<u64>(comparator, COMPARATOR_PATCH);
}

export function prereleaseOf(comparator: usize): usize {
  return comparator + COMPARATOR_HEADER;
}

export function prereleaseLength(comparator: usize): usize {
  return load<u32>(comparator, COMPARATOR_LENGTH);
}

export function comparatorEnd(comparator: usize): usize {
  return comparator + COMPARATOR_HEADER + ((prereleaseLength(comparator) + 4) & ~3);
}
