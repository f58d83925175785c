// The smallest kernel, for questions about one version. It is all that a page ships for `satisfies`.

import { byteAt, isDigit } from './bytes';
import { major, minor, parseVersion, patch, prerelease, prereleaseEnd } from './version/parse';

export { staticDataEnd } from './bytes';
export { satisfies, satisfiesEach } from './scan/evaluate';
export { parseVersion } from './version/parse';
export { compareTexts } from './version/precedence';

/** Whether the text is a strict version with nothing before it, and no build or space after it. */
export function isPlainVersion(start: usize, end: usize): bool {
  return parseVersion(start, end, false) && isDigit(byteAt(start)) && prereleaseEnd === end;
}

/** The major (0), minor (1) or patch (2) of the version last parsed. */
export function parsedNumber(place: u32): f64 {
  return <f64>(place === 0 ? major : place === 1 ? minor : patch);
}

export function parsedPrerelease(): usize {
  return prerelease;
}

export function parsedPrereleaseEnd(): usize {
  return prereleaseEnd;
}
