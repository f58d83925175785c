// Exact SemVer precedence.

import { byteAt, DOT, ZERO } from '../bytes';
import { EQUAL, GREATER, LESS } from '../layout';
import { major, minor, parseVersion, patch, prerelease, prereleaseEnd, skipDigits } from './parse';

function order(a: u64, b: u64): u32 {
  return a < b ? LESS : a > b ? GREATER : EQUAL;
}

function identifierEnd(start: usize, end: usize): usize {
  let at = start;
  while (at < end && byteAt(at) !== DOT) at++;
  return at;
}

function skipZeros(start: usize, end: usize): usize {
  let at = start;
  while (at < end && byteAt(at) === ZERO) at++;
  return at;
}

function compareText(a: usize, aEnd: usize, b: usize, bEnd: usize): u32 {
  const shared = min(aEnd - a, bEnd - b);
  for (let index: usize = 0; index < shared; index++) {
    if (byteAt(a + index) !== byteAt(b + index)) return order(byteAt(a + index), byteAt(b + index));
  }
  return order(aEnd - a, bEnd - b);
}

/** Numbers of any length compare exactly: by their count of digits, then as text. */
function compareIdentifiers(a: usize, aEnd: usize, b: usize, bEnd: usize): u32 {
  const aIsNumber = skipDigits(a, aEnd) === aEnd;
  const bIsNumber = skipDigits(b, bEnd) === bEnd;
  if (aIsNumber !== bIsNumber) return aIsNumber ? LESS : GREATER;
  if (!aIsNumber) return compareText(a, aEnd, b, bEnd);
  const aDigits = skipZeros(a, aEnd);
  const bDigits = skipZeros(b, bEnd);
  const bySize = order(aEnd - aDigits, bEnd - bDigits);
  return bySize === EQUAL ? compareText(aDigits, aEnd, bDigits, bEnd) : bySize;
}

function comparePrereleases(aStart: usize, aEnd: usize, bStart: usize, bEnd: usize): u32 {
  if (aStart === aEnd || bStart === bEnd) return order(<u64>(aStart === aEnd), <u64>(bStart === bEnd));
  let a = aStart;
  let b = bStart;
  while (a < aEnd && b < bEnd) {
    const aStop = identifierEnd(a, aEnd);
    const bStop = identifierEnd(b, bEnd);
    const outcome = compareIdentifiers(a, aStop, b, bStop);
    if (outcome !== EQUAL) return outcome;
    a = aStop + 1;
    b = bStop + 1;
  }
  return order(<u64>(a < aEnd), <u64>(b < bEnd));
}

/** How the version last parsed stands to another. */
export function compareParsed(
  otherMajor: u64,
  otherMinor: u64,
  otherPatch: u64,
  other: usize,
  otherEnd: usize,
): u32 {
  if (major !== otherMajor) return order(major, otherMajor);
  if (minor !== otherMinor) return order(minor, otherMinor);
  if (patch !== otherPatch) return order(patch, otherPatch);
  return comparePrereleases(prerelease, prereleaseEnd, other, otherEnd);
}

/** How one version stands to another, or 0 if either is invalid. */
export function compareTexts(a: usize, aEnd: usize, b: usize, bEnd: usize, loose: bool): u32 {
  if (!parseVersion(b, bEnd, loose)) return 0;
  const bMajor = major;
  const bMinor = minor;
  const bPatch = patch;
  const bPrerelease = prerelease;
  const bPrereleaseEnd = prereleaseEnd;
  if (!parseVersion(a, aEnd, loose)) return 0;
  return compareParsed(bMajor, bMinor, bPatch, bPrerelease, bPrereleaseEnd);
}

/** How one valid version stands to another. */
export function compareVersions(a: usize, aEnd: usize, b: usize, bEnd: usize): u32 {
  return compareTexts(a, aEnd, b, bEnd, true);
}
