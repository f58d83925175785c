import { partsOf } from '../kernel/version.js';
import { type Comparator, withoutLeadingZeros } from './comparator.js';
import type { Point } from './order.js';
import { toPoint } from './set.js';

/** The parts of a valid version, as the comparator that only it satisfies. */
export function readVersion(text: string, loose = true): Comparator | undefined {
  const parts = partsOf(text, loose);
  if (parts === undefined) return undefined;
  const { major, minor, patch, prerelease } = parts;
  return {
    operator: '',
    major,
    minor,
    patch,
    prerelease: withoutLeadingZeros(prerelease, Number.MAX_SAFE_INTEGER),
  };
}

/** A valid version, read loosely, as a set holds it. */
export function readPoint(text: string): Point | undefined {
  const version = readVersion(text);
  return version && toPoint(version);
}
