// Reads a version as it stands in a range, where parts may be wildcards or left out.

import {
  codeAt,
  DOT,
  HYPHEN,
  isDigit,
  isIdentifierCharacter,
  isWildcard,
  skipDigits,
  skipIdentifierCharacters,
  ZERO,
} from './characters.js';
import { Refusal } from './refusal.js';

// Beyond these, the size caps of `semver` and its printing of doubles change what a range means.
const MAX_PART_LENGTH = 240;
const FIRST_WITH_EXPONENT = 1e21;

/** The parts stay text, since `00` is not `0` to a caret. A wildcard or missing part is empty. */
export interface PartialVersion {
  major: string;
  minor: string;
  patch: string;
  prerelease: string;
  /** Where the text read ends. */
  end: number;
}

function skipNumber(text: string, start: number, loose: boolean): number {
  return !loose && codeAt(text, start) === ZERO ? start + 1 : skipDigits(text, start);
}

function skipIdentifier(text: string, start: number, loose: boolean): number {
  const end = skipIdentifierCharacters(text, start);
  return skipDigits(text, start) === end ? skipNumber(text, start, loose) : end;
}

function readPrerelease(text: string, version: PartialVersion, loose: boolean): void {
  const hyphenated =
    codeAt(text, version.end) === HYPHEN && isIdentifierCharacter(codeAt(text, version.end + 1));
  // In loose mode the hyphen is optional, and one with no identifier after it is the identifier.
  if (!hyphenated && !(loose && isIdentifierCharacter(codeAt(text, version.end)))) return;
  const start = hyphenated ? version.end + 1 : version.end;
  let end = skipIdentifier(text, start, loose);
  while (codeAt(text, end) === DOT && isIdentifierCharacter(codeAt(text, end + 1))) {
    end = skipIdentifier(text, end + 1, loose);
  }
  if (end - start > MAX_PART_LENGTH) {
    throw new Refusal(`a prerelease is over the limit of ${MAX_PART_LENGTH} characters`, start);
  }
  version.prerelease = text.slice(start, end);
  version.end = end;
}

function startsPart(code: number): boolean {
  return isDigit(code) || isWildcard(code);
}

function readPart(text: string, start: number, version: PartialVersion, loose: boolean): string {
  if (isWildcard(text.charCodeAt(start))) {
    version.end = start + 1;
    return '';
  }
  version.end = skipNumber(text, start, loose);
  if (version.end - start > MAX_PART_LENGTH)
    throw new Refusal(`a number is over the limit of ${MAX_PART_LENGTH} digits`, start);
  return text.slice(start, version.end);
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
  const version = { major: '', minor: '', patch: '', prerelease: '', end: start };
  version.major = readPart(text, start, version, loose);
  if (!hasNextPart(text, version)) return version;
  version.minor = readPart(text, version.end + 1, version, loose);
  if (!hasNextPart(text, version)) return version;
  version.patch = readPart(text, version.end + 1, version, loose);
  if (splitPatch && version.patch.length > 1 && codeAt(text, version.end) === DOT) {
    version.patch = version.patch.slice(0, -1);
    version.end--;
  }
  readPrerelease(text, version, loose);
  return version;
}

/** How many numbers come before the first wildcard: 0 for `x.1`, 3 for a whole version. */
export function precisionOf({ major, minor, patch }: PartialVersion): number {
  return major === '' ? 0 : minor === '' ? 1 : patch === '' ? 2 : 3;
}

/** The lowest triple that a partial version covers. */
export function floorOf(version: PartialVersion, prerelease: string): PartialVersion {
  const { major, minor, patch, end } = version;
  return { major, minor: minor || '0', patch: (minor && patch) || '0', prerelease, end };
}

function successorOf(digits: string): string {
  if (Number(digits) >= FIRST_WITH_EXPONENT) throw new Refusal('a number is over the limit of 20 digits', 0);
  return String(Number(digits) + 1);
}

/** The lowest triple above all that share the first `precision` numbers. */
export function ceilingOf(version: PartialVersion, precision: number, prerelease: string): PartialVersion {
  const { major, minor, patch, end } = version;
  if (precision === 1) return { major: successorOf(major), minor: '0', patch: '0', prerelease, end };
  if (precision === 2) return { major, minor: successorOf(minor), patch: '0', prerelease, end };
  return { major, minor, patch: successorOf(patch), prerelease, end };
}
