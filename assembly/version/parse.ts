// The whole grammar of a version, strict and loose, one byte at a time.

import { byteAt, CASE_BIT, CR, DOT, EQUALS, HYPHEN, isDigit, PLUS, SPACE, TAB, ZERO } from '../bytes';

const MAX_NUMBER: u64 = 9007199254740991;
/** In UTF-16 units, padding included. */
export const MAX_LENGTH: usize = 256;
const LETTER_A: u32 = 0x61;
const LETTER_V: u32 = 0x76;

// The version last parsed. A release has an empty prerelease.
export let major: u64 = 0;
export let minor: u64 = 0;
export let patch: u64 = 0;
export let prerelease: usize = 0;
export let prereleaseEnd: usize = 0;

/** The length in bytes of the JavaScript whitespace character at `at`, or 0. */
export function whitespaceAt(at: usize, end: usize): usize {
  if (at >= end) return 0;
  const first = byteAt(at);
  if (first < 0x80) return first === SPACE || first - TAB <= CR - TAB ? 1 : 0;
  if (first === 0xc2) return at + 2 <= end && byteAt(at + 1) === 0xa0 ? 2 : 0;
  if (at + 3 > end) return 0;
  const bytes = bswap(load<u32>(at)) >> 8;
  const isSpace =
    bytes === 0xe19a80 || // U+1680
    bytes - 0xe28080 <= 0xa || // U+2000 to U+200A
    bytes - 0xe280a8 <= 1 || // U+2028, U+2029
    bytes === 0xe280af || // U+202F
    bytes === 0xe2819f || // U+205F
    bytes === 0xe38080 || // U+3000
    bytes === 0xefbbbf; // U+FEFF
  return isSpace ? 3 : 0;
}

function skipWhitespace(start: usize, end: usize): usize {
  let at = start;
  for (let width = whitespaceAt(at, end); width; width = whitespaceAt(at, end)) at += width;
  return at;
}

function isAt(at: usize, end: usize, byte: u32): bool {
  return at < end && byteAt(at) === byte;
}

function isIdentifierAt(at: usize, end: usize): bool {
  const byte = byteAt(at);
  return at < end && (isDigit(byte) || (byte | CASE_BIT) - LETTER_A < 26 || byte === HYPHEN);
}

export function skipDigits(start: usize, end: usize): usize {
  let at = start;
  while (at < end && isDigit(byteAt(at))) at++;
  return at;
}

/** Above `MAX_NUMBER` if the digits are missing, too large or, in strict mode, start with a zero. */
function numberOf(start: usize, end: usize, loose: bool): u64 {
  if (start === end || (!loose && end - start > 1 && byteAt(start) === ZERO)) return u64.MAX_VALUE;
  let value: u64 = 0;
  for (let at = start; at < end && value <= MAX_NUMBER; at++) value = value * 10 + (byteAt(at) - ZERO);
  return value;
}

/** The end of a dotted list of identifiers, or 0 if one is empty or has a forbidden leading zero. */
function skipIdentifiers(start: usize, end: usize, leadingZeros: bool): usize {
  let at = start - 1;
  do {
    const first = ++at;
    while (isIdentifierAt(at, end)) at++;
    if (at === first) return 0;
    if (!leadingZeros && at - first > 1 && byteAt(first) === ZERO && skipDigits(first, at) === at) return 0;
  } while (isAt(at, end, DOT));
  return at;
}

function skipPrefix(start: usize, end: usize, loose: bool): usize {
  let at = skipWhitespace(start, end);
  if (!loose) return isAt(at, end, LETTER_V) ? at + 1 : at;
  while (isAt(at, end, LETTER_V) || isAt(at, end, EQUALS)) at = skipWhitespace(at + 1, end);
  return at;
}

/** A version has no character beyond U+FFFF, so its UTF-16 length is its count of leading bytes. */
function isTooLong(start: usize, end: usize): bool {
  if (end - start <= MAX_LENGTH) return false;
  if (end - start > 3 * MAX_LENGTH) return true;
  let units: usize = 0;
  for (let at = start; at < end; at++) units += <usize>((byteAt(at) & 0xc0) !== 0x80);
  return units > MAX_LENGTH;
}

/** Reads a version into this module's variables. Strict versions read the same in loose mode. */
export function parseVersion(start: usize, end: usize, loose: bool): bool {
  if (isTooLong(start, end)) return false;
  const majorStart = skipPrefix(start, end, loose);
  const majorEnd = inline.always(skipDigits(majorStart, end));
  if (!isAt(majorEnd, end, DOT)) return false;
  const minorEnd = inline.always(skipDigits(majorEnd + 1, end));
  if (!isAt(minorEnd, end, DOT)) return false;
  let at = inline.always(skipDigits(minorEnd + 1, end));
  // Loose `1.2.34.5` is `1.2.3-4.5`: the patch gives up its last digit to start a prerelease.
  if (loose && at - minorEnd > 2 && isAt(at, end, DOT)) at--;
  major = inline.always(numberOf(majorStart, majorEnd, loose));
  minor = inline.always(numberOf(majorEnd + 1, minorEnd, loose));
  patch = inline.always(numberOf(minorEnd + 1, at, loose));
  if ((major | minor | patch) > MAX_NUMBER) return false;

  // In loose mode the hyphen is optional, and one with no identifier after it is the identifier.
  const hyphenated = isAt(at, end, HYPHEN) && isIdentifierAt(at + 1, end);
  prerelease = hyphenated ? at + 1 : at;
  if (hyphenated || (loose && isIdentifierAt(at, end))) at = skipIdentifiers(prerelease, end, loose);
  prereleaseEnd = at;
  if (at && isAt(at, end, PLUS)) at = skipIdentifiers(at + 1, end, true);
  return at !== 0 && skipWhitespace(at, end) === end;
}
