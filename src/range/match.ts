import { filterStrings } from '../kernel/encode.js';
import { isSemVerObject, type VersionLike, versionText } from '../kernel/semver-objects.js';
import { beats, type Extreme } from '../kernel/version.js';
import { type MatchOptions, resolveSettings } from './options.js';
import { invalidVersion } from './precedence.js';
import { Range, type RangeLike } from './range.js';
import { compileRecent, toRange } from './recent.js';

/** No length limit here: the functions that use this cannot refuse, and "no match" would be a wrong answer. */
function rangeIfValid(range: RangeLike, options: MatchOptions | boolean | undefined): Range | undefined {
  const compiled = range instanceof Range ? range : compileRecent(range, resolveSettings(options), Infinity);
  return compiled instanceof Range ? compiled : undefined;
}

/** The range in plain comparators, or null if it is not one. */
export function validRange(
  range: RangeLike | null | undefined,
  options?: MatchOptions | boolean,
): string | null {
  return range === null || range === undefined ? null : (rangeIfValid(range, options)?.toString() ?? null);
}

/** The versions that satisfy the range, untouched and in their order. Throws if the range is invalid. */
export function filter<Version extends VersionLike>(
  versions: readonly Version[],
  range: RangeLike,
  options?: MatchOptions,
): Version[] {
  if (!Array.isArray(versions)) throw new TypeError('filter takes an array of versions, then a range');
  const { words, settings } = toRange(range, options);
  return filterStrings(versions, words, settings.loose);
}

function extremeOf<Version extends VersionLike>(
  versions: readonly Version[],
  range: Range | undefined,
  extreme: Extreme,
): Version | null {
  if (range === undefined) return null;
  const candidates: Version[] = [];
  // As in `semver`, a Set will do, and an item that is missing is passed over but one of another type is not.
  versions.forEach((version) => {
    if (typeof version === 'string' || isSemVerObject(version)) candidates.push(version);
    else if (version) throw invalidVersion(version);
  });
  let best: Version | null = null;
  for (const version of filterStrings(candidates, range.words, range.settings.loose)) {
    if (best === null || beats(versionText(version), versionText(best), extreme)) best = version;
  }
  return best;
}

/** The highest of the versions that satisfies the range; among equals, the first. Null if none does or the range is invalid. */
export function maxSatisfying<Version extends VersionLike>(
  versions: readonly Version[],
  range: RangeLike,
  options?: MatchOptions | boolean,
): Version | null {
  return extremeOf(versions, rangeIfValid(range, options), 'max');
}

/** The same for the lowest. */
export function minSatisfying<Version extends VersionLike>(
  versions: readonly Version[],
  range: RangeLike,
  options?: MatchOptions | boolean,
): Version | null {
  return extremeOf(versions, rangeIfValid(range, options), 'min');
}
