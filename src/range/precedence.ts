// `valid`, `compare` and `sort`, with the arguments, results and throwing of their namesakes in `semver`.

import { isSemVerObject, type VersionLike, versionText } from '../kernel/semver-objects.js';
import { Mark, sortStrings } from '../kernel/sort.js';
import { isPlainVersion, isVersion, tryCompare } from '../kernel/version.js';
import { skipDigits } from './characters.js';
import { formatVersion } from './comparator.js';
import { type MatchOptions, resolveSettings, type Settings } from './options.js';
import { readVersion } from './version.js';

/** The version in its plain spelling, with no build, or null if it is not one. */
export function valid(
  version: VersionLike | null | undefined,
  options?: MatchOptions | boolean,
): string | null {
  if (typeof version !== 'string') return isSemVerObject(version) ? version.version : null;
  if (isPlainVersion(version)) return version;
  const parts = readVersion(version, resolveSettings(options).loose);
  return parts ? formatVersion(parts) : null;
}

/** The error of `semver`, in its words, since programs look for them. */
export function invalidVersion(version: unknown): TypeError {
  return new TypeError(
    typeof version === 'string'
      ? `Invalid Version: ${version}`
      : `Invalid version. Must be a string. Got type "${typeof version}".`,
  );
}

/** Two objects hold their numbers ready, which is quicker than reading their text. 0 if those do not decide. */
function compareNumbers(a: VersionLike, b: VersionLike): -1 | 0 | 1 {
  if (!isSemVerObject(a) || !isSemVerObject(b)) return 0;
  const difference = a.major - b.major || a.minor - b.minor || a.patch - b.patch;
  return difference < 0 ? -1 : difference > 0 ? 1 : 0;
}

/** -1, 0 or 1 as `a` is below, equal to or above `b`. Throws a `TypeError` if either is invalid. */
export function compare(a: VersionLike, b: VersionLike, options?: MatchOptions | boolean): -1 | 0 | 1 {
  const { loose } = resolveSettings(options);
  const order = compareNumbers(a, b) || tryCompare(a, b, loose);
  if (order === undefined) throw invalidVersion(versionText(isVersion(a, loose) ? b : a));
  return order;
}

const NO_BUILD: readonly string[] = [];

function buildOf(version: VersionLike, settings: Settings): readonly string[] {
  // `semver` reads an object again if it was made under other options, and so loses its build.
  if (typeof version !== 'string') return resolveSettings(version) === settings ? version.build : NO_BUILD;
  const plus = version.indexOf('+');
  return plus < 0
    ? NO_BUILD
    : version
        .slice(plus + 1)
        .trimEnd()
        .split('.');
}

function compareIdentifiers(a: string, b: string): number {
  const aIsNumber = skipDigits(a, 0) === a.length;
  const bIsNumber = skipDigits(b, 0) === b.length;
  if (aIsNumber !== bIsNumber) return aIsNumber ? -1 : 1;
  return aIsNumber ? Number(a) - Number(b) : a < b ? -1 : 1;
}

function compareBuilds(a: VersionLike, b: VersionLike, settings: Settings): number {
  const [first, second] = [buildOf(a, settings), buildOf(b, settings)];
  for (let index = 0; index < first.length && index < second.length; index++) {
    if (first[index] !== second[index]) return compareIdentifiers(first[index], second[index]);
  }
  return first.length - second.length;
}

/** Sorts by build each run of versions that have the same precedence. */
function breakTies(sorted: VersionLike[], marks: Uint8Array, settings: Settings): void {
  for (let start = 0, end = 1; start < marks.length; start = end++) {
    let differs = false;
    for (; end < marks.length && marks[end] & Mark.same; end++) differs ||= sorted[end] !== sorted[start];
    if (!differs) continue;
    const run = sorted.slice(start, end).sort((a, b) => compareBuilds(a, b, settings));
    for (let place = start; place < end; place++) sorted[place] = run[place - start];
  }
}

/** Below this length, comparing pairs is quicker than a visit to the kernel's sort. */
const FEW = 5;

/**
 * Sorts the list in place, from the lowest, and returns it. Versions of equal precedence go by their
 * builds. Throws a `TypeError`, and leaves the list as it was, if an item is invalid.
 */
export function sort<Version extends VersionLike>(
  list: Version[],
  options?: MatchOptions | boolean,
): Version[] {
  const settings = resolveSettings(options);
  if (list.length >= FEW) {
    const versions = Array.from(list);
    const { order, marks } = sortStrings(versions, settings.loose);
    if (order.length === versions.length) {
      for (let place = 0; place < order.length; place++) list[place] = versions[order[place]];
      breakTies(list, marks, settings);
      return list;
    }
  }
  // This way also throws for an invalid item, and moves holes and `undefined` to the end unread.
  return list.sort((a, b) => compare(a, b, settings) || compareBuilds(a, b, settings));
}
