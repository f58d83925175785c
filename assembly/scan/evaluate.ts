// What it means for one version to satisfy a range. Scans reach the same answers by way of keys.

import { ALTERNATIVE_HEADER, RANGE_HEADER } from '../layout';
import { major, minor, parseVersion, patch, prerelease, prereleaseEnd } from '../version/parse';
import { compareParsed } from '../version/precedence';
import {
  accepts,
  alternativeEnd,
  comparatorEnd,
  includesPrerelease,
  majorOf,
  minorOf,
  patchOf,
  prereleaseLength,
  prereleaseOf,
  rangeEnd,
} from './comparator';

function passesAlternative(alternative: usize, admitted: bool): bool {
  const end = alternativeEnd(alternative);
  let named = admitted;
  for (let at = alternative + ALTERNATIVE_HEADER; at < end; at = comparatorEnd(at)) {
    const length = prereleaseLength(at);
    const bound = prereleaseOf(at);
    const outcome = inline.always(
      compareParsed(majorOf(at), minorOf(at), patchOf(at), bound, bound + length),
    );
    if (!(accepts(at) & outcome)) return false;
    // The prerelease rule: the alternative must name a prerelease of the same triple.
    if (length && major === majorOf(at) && minor === minorOf(at) && patch === patchOf(at)) named = true;
  }
  return named;
}

function parsedSatisfies(range: usize): bool {
  const admitted = prerelease === prereleaseEnd || includesPrerelease(range);
  const end = rangeEnd(range);
  for (let at = range + RANGE_HEADER; at < end; at = alternativeEnd(at)) {
    if (passesAlternative(at, admitted)) return true;
  }
  return false;
}

export function satisfies(start: usize, end: usize, loose: bool, range: usize): bool {
  return parseVersion(start, end, loose) && parsedSatisfies(range);
}

/** Tests one version against ranges that lie end to end, and writes a byte for each. */
export function satisfiesEach(
  start: usize,
  end: usize,
  loose: bool,
  ranges: usize,
  count: u32,
  verdicts: usize,
): void {
  const valid = parseVersion(start, end, loose);
  let range = ranges;
  for (let index: u32 = 0; index < count; index++) {
    store<u8>(verdicts + index, valid && parsedSatisfies(range));
    range = rangeEnd(range);
  }
}
