// Reads a version as it stands in a range, where parts may be wildcards or left out.

import { codeAt, DOT, HYPHEN, isDigit, isIdentifierCharacter, isWildcard, ZERO } from './characters.js';
import { Refusal } from './refusal.js';

// Beyond these, the size caps of `semver` and its printing of doubles change what a range means.
const MAX_PART_LENGTH = 240;
const FIRST_WITH_EXPONENT = 1e21;

/** With more digits than this, a number may not be one of the engine's small integers. */
const MAX_PLAIN_DIGITS = 9;

/**
 * A major, minor or patch. It stays text if it is long or has a leading zero, because its spelling then
 * matters: `00` is not `0` to a caret. A wildcard or a missing part is the empty text.
 */
export type VersionPart = number | string;

export interface PartialVersion {
  major: VersionPart;
  minor: VersionPart;
  patch: VersionPart;
  prerelease: string;
  /** Where the text read ends. */
  end: number;
}

/**
 * Identifiers between dots, up to a number of them that is over the limit anyway. In strict mode a number ends
 * at a leading zero. These read the long prerelease of a nightly faster than a loop over its characters does.
 */
const LOOSE_IDENTIFIERS = /[\da-z-]+(?:\.[\da-z-]+){0,240}/iy;
const STRICT_IDENTIFIERS = /(?:0(?!\d*[a-z-])|[\da-z-]+)(?:\.(?:0(?!\d*[a-z-])|[\da-z-]+)){0,240}/iy;

function readPrerelease(text: string, version: PartialVersion, loose: boolean): void {
  const hyphenated =
    codeAt(text, version.end) === HYPHEN && isIdentifierCharacter(codeAt(text, version.end + 1));
  // In loose mode the hyphen is optional, and one with no identifier after it is the identifier.
  if (!hyphenated && !(loose && isIdentifierCharacter(codeAt(text, version.end)))) return;
  const start = hyphenated ? version.end + 1 : version.end;
  const identifiers = loose ? LOOSE_IDENTIFIERS : STRICT_IDENTIFIERS;
  identifiers.lastIndex = start;
  identifiers.test(text);
  const end = identifiers.lastIndex;
  if (end - start > MAX_PART_LENGTH) {
    throw new Refusal(`a prerelease is over the limit of ${MAX_PART_LENGTH} characters`, start);
  }
  version.prerelease = text.slice(start, end);
  version.end = end;
}

export function startsPart(code: number): boolean {
  return isDigit(code) || isWildcard(code);
}

/** Reads the part at `start`, where there is a digit or a wildcard, and moves the version's end past it. */
function readPart(text: string, start: number, version: PartialVersion, loose: boolean): VersionPart {
  const first = text.charCodeAt(start);
  let end = start + 1;
  version.end = end;
  if (!isDigit(first)) return '';
  if (first === ZERO && !loose) return 0;
  let value = first - ZERO;
  for (let code = codeAt(text, end); isDigit(code); code = codeAt(text, ++end))
    value = (value * 10 + code - ZERO) | 0;
  version.end = end;
  if (end - start <= (first === ZERO ? 1 : MAX_PLAIN_DIGITS)) return value;
  if (end - start > MAX_PART_LENGTH)
    throw new Refusal(`a number is over the limit of ${MAX_PART_LENGTH} digits`, start);
  return text.slice(start, end);
}

function hasNextPart(text: string, version: PartialVersion): boolean {
  return codeAt(text, version.end) === DOT && startsPart(codeAt(text, version.end + 1));
}

/** Reads as much of a version as there is. With `splitPatch`, loose `1.2.34.5` is `1.2.3-4.5`. */
export function readPartial(
  text: string,
  start: number,
  loose: boolean,
  splitPatch = loose,
): PartialVersion | undefined {
  if (!startsPart(codeAt(text, start))) return undefined;
  const version: PartialVersion = { major: '', minor: '', patch: '', prerelease: '', end: start };
  version.major = readPart(text, start, version, loose);
  if (!hasNextPart(text, version)) return version;
  version.minor = readPart(text, version.end + 1, version, loose);
  if (!hasNextPart(text, version)) return version;
  const patchStart = version.end + 1;
  version.patch = readPart(text, patchStart, version, loose);
  if (version.end === text.length) return version;
  if (splitPatch && version.end - patchStart > 1 && text.charCodeAt(version.end) === DOT)
    version.patch = readPart(text.slice(0, version.end - 1), patchStart, version, loose);
  readPrerelease(text, version, loose);
  return version;
}

/** Asking for the type first spares the engine a comparison of mixed types, which is slow. */
export const isWild = (part: VersionPart): boolean => typeof part === 'string' && part.length === 0;

/** Whether the part is written as `0`. */
export const isZero = (part: VersionPart): boolean => typeof part === 'number' && part === 0;

/** How many numbers come before the first wildcard: 0 for `x.1`, 3 for a whole version. */
export function precisionOf({ major, minor, patch }: PartialVersion): number {
  return isWild(major) ? 0 : isWild(minor) ? 1 : isWild(patch) ? 2 : 3;
}

/** The lowest triple that a partial version covers. */
export function floorOf(version: PartialVersion, prerelease: string): PartialVersion {
  const { major, minor, patch, end } = version;
  return { major, minor: minor || 0, patch: isWild(minor) ? 0 : patch || 0, prerelease, end };
}

function successorOf(part: VersionPart): VersionPart {
  if (typeof part === 'number') return part + 1;
  const value = Number(part);
  if (value >= FIRST_WITH_EXPONENT) throw new Refusal('a number is over the limit of 20 digits', 0);
  return String(value + 1);
}

/** The lowest triple above all that share the first `precision` numbers. */
export function ceilingOf(version: PartialVersion, precision: number, prerelease: string): PartialVersion {
  const { major, minor, patch, end } = version;
  if (precision === 1) return { major: successorOf(major), minor: 0, patch: 0, prerelease, end };
  if (precision === 2) return { major, minor: successorOf(minor), patch: 0, prerelease, end };
  return { major, minor, patch: successorOf(patch), prerelease, end };
}
